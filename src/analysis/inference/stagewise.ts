// The stagewise ordering (Armitage 1957; Jennison 2022, 2.3): an earlier rejection is more extreme than a
// later one, and at the same look a larger z is.
import { last, sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { type Boundary, sliceLooks } from '../../sequential/boundary.ts';
import { crossingAlong, trace } from '../../sequential/crossing.ts';
import { chanceAbove, chanceBelow, chanceBetween } from '../../sequential/exits.ts';
import { startPaths } from '../../sequential/paths.ts';
import { hasWedge } from '../../sequential/regions.ts';

/** The chances under θ of an outcome above and below the one observed. Each is exact when small. */
export type Ordering = (theta: number) => { above: number; below: number };

/** θ is on the boundary's information scale. */
export interface StagewiseInference {
  /** Two-sided when the boundary is. */
  p: number;
  lower: number;
  upper: number;
  medianUnbiased: number;
}

/** For a stop with `z` at look index k. Later looks, and the bounds at k, play no part. */
export function stagewiseOrdering(boundary: Boundary, k: number, z: number): Ordering {
  const sofar = sliceLooks(boundary, 0, k + 1);
  // As a bound, z tells `trace` how deep a tail is wanted.
  const ended = { ...sofar, efficacy: sofar.efficacy.with(k, z) };
  return (theta) => {
    const densities = trace(ended, startPaths(theta));
    const { benefit, harm, futility } = crossingAlong(ended, densities);
    return {
      above: sum(benefit.slice(0, k)) + chanceAbove(densities[k], ended.information[k], z),
      below:
        sum(harm.slice(0, k)) +
        sum(futility.slice(0, k)) +
        chanceBelow(densities[k], ended.information[k], z),
    };
  };
}

/** The same, with every rejection that could still have come placed above a stop that did not reject. */
export function rejectionsFirstOrdering(whole: Boundary, k: number, z: number): Ordering {
  const lowered = { ...whole, efficacy: whole.efficacy.with(k, z) };
  return (theta) => {
    const { benefit, harm, futility, undecided } = crossingAlong(lowered, trace(lowered, startPaths(theta)));
    return { above: sum(benefit), below: sum(harm) + sum(futility) + undecided };
  };
}

/**
 * Stops inside a binding inner wedge have no stagewise order, as the trials that go on lie on both sides
 * of them. They rank between the two kinds of rejection, by their estimates.
 */
export function wedgeOrdering(whole: Boundary, k: number, z: number): Ordering {
  const { information } = whole;
  const widths = whole.futility.with(-1, last(whole.efficacy));
  return (theta) => {
    const densities = trace(whole, startPaths(theta));
    const { benefit, harm } = crossingAlong(whole, densities);
    let [above, below] = [sum(benefit), sum(harm)];
    information.forEach((at, j) => {
      const cut = z * Math.sqrt(at / information[k]);
      above += chanceBetween(densities[j], at, Math.max(cut, -widths[j]), widths[j]);
      below += chanceBetween(densities[j], at, -widths[j], Math.min(cut, widths[j]));
    });
    return { above, below };
  };
}

/** The θ under which the observed outcome is exceeded with the chance Φ(`deviate`). */
export function thetaAt(ordering: Ordering, deviate: number, z: number, information: number): number {
  const root = Math.sqrt(information);
  const gap = (mean: number): number => {
    const { above, below } = ordering(mean / root);
    return (above < below ? -upperQuantile(above) : upperQuantile(below)) - deviate;
  };
  const search = { sought: 'a confidence limit', start: z + deviate, tolerance: 1e-10, residual: 1e-7 };
  return findRoot(gap, search) / root;
}

/**
 * Inference for a stop with `z` at look index k, leaving `tail` beyond each confidence limit. `boundary`
 * holds only the bounds that bind. With two sides the work is done on |z| and mirrored, unless
 * an earlier futility bound lies in one direction.
 */
export function stagewiseInference(
  boundary: Boundary,
  k: number,
  z: number,
  tail: number,
  orderingOf: typeof stagewiseOrdering = stagewiseOrdering,
): StagewiseInference {
  const symmetric = hasWedge(boundary) || !boundary.futility.slice(0, k).some(Number.isFinite);
  if (boundary.sides === 2 && z < 0 && symmetric) {
    const { p, lower, upper, medianUnbiased } = stagewiseInference(boundary, k, -z, tail, orderingOf);
    return { p, lower: -upper, upper: -lower, medianUnbiased: -medianUnbiased };
  }
  const ordering = orderingOf(boundary, k, z);
  const { above, below } = ordering(0);
  const limit = (deviate: number): number => thetaAt(ordering, deviate, z, boundary.information[k]);
  return {
    p: Math.min(1, boundary.sides === 2 ? 2 * Math.min(above, below) : above),
    lower: limit(-upperQuantile(tail)),
    upper: limit(upperQuantile(tail)),
    medianUnbiased: limit(0),
  };
}
