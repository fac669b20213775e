// The mean over the control arm's paths, given which the arms are independent (Magirr, Jaki and Whitehead 2012).
import { increments as incrementsOf, last, sum } from '../numerics/arrays.ts';
import { releasePacked } from '../numerics/packed-matrix.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { DEEPEST_SD } from '../sequential/grid.ts';
import type { Arm } from './arm.ts';
import type { ArmPath } from './arm-path.ts';
import { halfWithin, layLattice, pointsWithin, type SharedControl, squaredRadius } from './lattice.ts';

const SWEEPS = 200;

/** The looks that lead to look k. An earlier look without bounds changes nothing, and would add a dimension. */
function looksLeadingTo({ sides, information, efficacy, futility }: Boundary, k: number): Boundary {
  const counts = (_: number, j: number): boolean =>
    j === k || (j < k && (efficacy[j] < Infinity || futility[j] > -Infinity));
  return {
    sides,
    information: information.filter(counts),
    efficacy: efficacy.filter(counts),
    futility: futility.filter(counts),
  };
}

/** The likeliest scores under the null on the way to the last efficacy bound: a string pulled taut between the bounds. */
function routeToBound({ information, efficacy, futility }: Boundary): number[] {
  const times = [0, ...information];
  const end = Math.min(Math.max(last(efficacy), 0), DEEPEST_SD) * Math.sqrt(last(times));
  const scores = times.map((time) => (end * time) / last(times));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let j = 1; j < times.length - 1; j++) {
      const along = (times[j] - times[j - 1]) / (times[j + 1] - times[j - 1]);
      const straight = scores[j - 1] + along * (scores[j + 1] - scores[j - 1]);
      const root = Math.sqrt(times[j]);
      scores[j] = Math.min(Math.max(straight, futility[j - 1] * root), efficacy[j - 1] * root);
    }
  }
  return scores.slice(1);
}

/**
 * An arm's path to look k. For the `error` of a bound, however small, the lattices are centred on the control's
 * share of the likeliest way there, and either tail counts. For `outcomes` they are centred on zero.
 */
export function armPathTo(
  control: SharedControl,
  whole: Boundary,
  k: number,
  aim: 'error' | 'outcomes',
): ArmPath {
  const boundary = looksLeadingTo(whole, k);
  const { information } = boundary;
  const increments = incrementsOf(information);
  const route = aim === 'error' ? routeToBound(boundary) : information.map(() => 0);
  const radius = Math.sqrt(squaredRadius(control, information.length));
  const climbs = incrementsOf(route);
  const lattices = increments.map((increment, j) => {
    const centre = (control.loading * climbs[j]) / Math.sqrt(increment);
    return layLattice(control, increment / information[j], centre, radius);
  });
  return { control, boundary, increments, lattices, route, harmStops: aim === 'error' };
}

/** A convolution between grids of these sizes costs about as much as this many multiplications. */
function convolutionWork(from: number, to: number): number {
  return 4000 + 1.5 * Math.min(from * to, 150 * Math.max(from, to));
}

function workOf({ control, lattices }: ArmPath, { grids }: Arm, reads: number): number {
  const radius = Math.sqrt(squaredRadius(control, lattices.length));
  const paths = (looks: number): number => pointsWithin(lattices.slice(0, Math.max(0, looks)), radius);
  const size = (fromEnd: number): number => grids.at(-fromEnd)?.nodes.length ?? 0;
  return (
    paths(lattices.length - 2) * convolutionWork(size(3), size(2)) +
    paths(lattices.length - 1) * (reads + 2) * (size(2) + 15) +
    (lattices.at(-2)?.values.length ?? 0) * 2 * reads * convolutionWork(size(1), size(2))
  );
}

/**
 * Moves the arms along every path of the control up to the look before the last, and calls `visit` with the
 * path's weight and the squared distance left for the last increment. `reads` is the probes read of an arm in a visit.
 */
export function overControlPaths(
  armPath: ArmPath,
  arms: readonly Arm[],
  reads: number,
  visit: (weight: number, room: number) => void,
): void {
  const { control, lattices } = armPath;
  control.charge(sum(arms.map((arm) => workOf(armPath, arm, reads))));
  const descend = (k: number, weight: number, room: number): void => {
    const { step, half, weights } = lattices[k];
    const widest = halfWithin(lattices[k], room);
    const deeper = k < lattices.length - 2;
    for (let n = -widest; n <= widest; n++) {
      for (let i = 0; i < arms.length; i++) arms[i].move(k, half + n);
      const left = room - n * step * (n * step);
      if (deeper) descend(k + 1, weight * weights[half + n], left);
      else visit(weight * weights[half + n], left);
    }
  };
  const room = squaredRadius(control, lattices.length);
  try {
    if (lattices.length === 1) visit(1, room);
    else descend(0, 1, room);
  } finally {
    releasePacked();
  }
}

/** The same, on through the last look's lattice: `visit` is given the weight so far, and the last points in reach. */
export function overWholePaths(
  armPath: ArmPath,
  arms: readonly Arm[],
  readsForEachPoint: number,
  visit: (weight: number, first: number, end: number) => void,
): void {
  const lattice = last(armPath.lattices);
  const { half } = lattice;
  // In a ball, about half of the last lattice is in reach.
  overControlPaths(armPath, arms, readsForEachPoint * half, (weight, room) => {
    const widest = halfWithin(lattice, room);
    visit(weight, half - widest, half + widest + 1);
  });
}
