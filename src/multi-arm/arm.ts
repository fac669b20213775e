// One arm given the control's path. Its score then moves by a known shift and a normal step of its own,
// so it is an ordinary group sequential trial, and the core's grids and convolution carry it.

import { last, zeros } from '../numerics/arrays.ts';
import { lowerTail, upperTail } from '../numerics/normal.ts';
import { type Boundary, scoreIntervals } from '../sequential/boundary.ts';
import { convolve, type Step } from '../sequential/convolve.ts';
import { type Grid, layGrid, pointGrid, reachFor, weigh } from '../sequential/grid.ts';
import { continuation } from '../sequential/regions.ts';
import { type Lattice, ownShare, type SharedControl } from './lattice.ts';

/** The looks up to the one whose chances are wanted, with the control's lattice for each. */
export interface ArmPath {
  control: SharedControl;
  boundary: Boundary;
  increments: number[];
  lattices: Lattice[];
  /** The scores about which the chances gather. Zeros, unless a far tail is wanted. */
  route: readonly number[];
  /** Whether crossing the lower bound of a two-sided test counts as `stopped`; if not, the arm is `dropped`. */
  harmStops: boolean;
}

/** A function of an arm's score at the look before the last. */
export type Probe = (score: number) => number;

/** The chances that a score of this mean and sd ends at or above the efficacy bound, in harm, or futile. */
export const exits = {
  benefit: ({ information, efficacy }: Boundary, k: number, mean: number, sd: number): number =>
    upperTail((efficacy[k] * Math.sqrt(information[k]) - mean) / sd),
  harm: (boundary: Boundary, k: number, mean: number, sd: number): number =>
    boundary.sides === 2 ? exits.benefit(boundary, k, -mean, sd) : 0,
  futility: ({ sides, information, futility }: Boundary, k: number, mean: number, sd: number): number => {
    const bound = futility[k] * Math.sqrt(information[k]);
    const below = lowerTail((bound - mean) / sd);
    return sides === 1 ? below : Math.max(0, below - lowerTail((-bound - mean) / sd));
  },
};

/** The step into look k when the control's increment is `value` standard deviations. */
export function stepInto({ control, increments }: ArmPath, k: number, theta: number, value: number): Step {
  const root = Math.sqrt(increments[k]);
  return {
    shift: theta * increments[k] + control.loading * root * value,
    sd: ownShare(control) * root,
    reach: Infinity,
  };
}

function dot(masses: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < masses.length; i++) total += masses[i] * values[i];
  return total;
}

/**
 * Masses are carried forward to the second look before the last, and probes back to it. Each serves many
 * paths, so a whole path costs one dot product.
 */
export class Arm {
  /** The chances of having left before the last look, along the present path. */
  stopped = 0;
  dropped = 0;
  /** `grids[k]` holds the scores that enter look k. */
  readonly grids: Grid[] = [pointGrid(0)];
  private readonly armPath: ArmPath;
  private readonly theta: number;
  private readonly reach: number;
  private readonly masses: Float64Array[] = [zeros(2).fill(0.5)];
  private readonly left = [{ stopped: 0, dropped: 0 }];
  private readonly exitTables: { stopped: Float64Array; dropped: Float64Array }[][];
  private readonly probes: Float64Array[];
  private readonly carried: Float64Array[][] = [];
  private readonly meeting: number;
  private point = 0;

  constructor(armPath: ArmPath, theta: number, probes: readonly Probe[]) {
    const { control, boundary, increments, route } = armPath;
    const { information } = boundary;
    const depth = (ownShare(control) * Math.abs(last(route))) / Math.sqrt(last(information));
    this.armPath = armPath;
    this.theta = theta;
    this.reach = reachFor(depth);
    this.meeting = Math.max(0, information.length - 2);
    this.exitTables = information.map(() => []);
    for (let k = 0; k < information.length - 1; k++) {
      const mean = theta * information[k];
      const radius = Math.sqrt(2 * control.accuracy * information[k]);
      const region = continuation(boundary, k);
      const ends = [Math.min(mean, mean + route[k]) - radius, Math.max(mean, mean + route[k]) + radius];
      const sd = ownShare(control) * Math.sqrt(Math.min(increments[k], increments[k + 1]));
      this.grids.push(layGrid(scoreIntervals(region, information[k], ends[0], ends[1]), sd, depth));
    }
    this.probes = probes.map((probe) => last(this.grids).nodes.map(probe));
    if (information.length > 1) for (const values of this.probes) weigh(last(this.grids), values);
  }

  /** Takes the control to point n of look k's lattice. Looks are taken in order, from any already taken. */
  move(k: number, n: number): void {
    const masses = this.masses[k];
    const table = this.exitTables[k][n] ?? this.tabulateExits(k, n);
    this.stopped = this.left[k].stopped + dot(masses, table.stopped);
    this.dropped = this.left[k].dropped + dot(masses, table.dropped);
    this.point = n;
    if (k === this.meeting) return;
    const onward = this.grids[k + 1];
    this.left[k + 1] = { stopped: this.stopped, dropped: this.dropped };
    this.masses[k + 1] = weigh(onward, convolve(this.grids[k], masses, onward, this.step(k, n)));
  }

  /** The mean of probe p over the arm's running paths, those that have left counting as 0. */
  read(p: number): number {
    this.carried[this.point] ??= [];
    const row = this.carried[this.point];
    row[p] ??= this.carryBack(p);
    return dot(this.masses[this.meeting], row[p]);
  }

  private step(k: number, n: number): Step {
    return {
      ...stepInto(this.armPath, k, this.theta, this.armPath.lattices[k].values[n]),
      reach: this.reach,
    };
  }

  private carryBack(p: number): Float64Array {
    const { grids, meeting } = this;
    if (grids.length === 1) return this.probes[p];
    const step = this.step(meeting, this.point);
    return convolve(last(grids), this.probes[p], grids[meeting], { ...step, shift: -step.shift });
  }

  private tabulateExits(k: number, n: number): { stopped: Float64Array; dropped: Float64Array } {
    const { boundary, harmStops } = this.armPath;
    const { shift, sd } = this.step(k, n);
    const table = (exit: typeof exits.benefit, withHarm: boolean): Float64Array =>
      this.grids[k].nodes.map(
        (score) =>
          exit(boundary, k, score + shift, sd) + (withHarm ? exits.harm(boundary, k, score + shift, sd) : 0),
      );
    this.exitTables[k][n] = {
      stopped: table(exits.benefit, harmStops),
      dropped: table(exits.futility, !harmStops),
    };
    return this.exitTables[k][n];
  }
}
