// The best Δ of Wang and Tsiatis (1987), and the best pair of them in the power family (Wason 2015).
import { LARGEST_DRIFT } from '../design/planning/sizing.ts';
import { findMinimum, type Point } from '../numerics/extrema/minimum.ts';
import { findRoot } from '../numerics/roots.ts';
import { LARGEST_INFLATION, type Range } from './inflation.ts';
import { attempt, inflationAt, objectiveOf, type Problem } from './problem.ts';
import { type Shape, type ShapeSolver, shapeSolver } from './shapes.ts';

/** The values of Δ that an ordinary design accepts. */
export const DELTAS: Range = { lowest: -0.5, highest: 0.99 };

/** A free Δ is found and stated to four decimals, so that a protocol can quote it whole. */
const DELTA_SCALE = 1e4;

const SPREAD_OF_STARTS = [0, 0.25, 0.5];

function bestDelta(f: (delta: number) => number, starts: readonly number[], range = DELTAS): Point {
  return findMinimum(f, {
    sought: 'the best delta',
    starts,
    step: 0.05,
    lower: range.lowest,
    upper: range.highest,
    tolerance: 0.5 / DELTA_SCALE,
  });
}

function rounded(delta: number): number {
  return Math.round(delta * DELTA_SCALE) / DELTA_SCALE + 0;
}

/** The best shape with the inflation factor free. */
export function bestShape(problem: Problem, withFutility: boolean): Shape {
  const solve = shapeSolver(problem);
  const objective = (shape: Shape): number =>
    attempt(problem, () => objectiveOf(problem, solve(shape))) ?? Infinity;
  if (!withFutility) {
    return { efficacy: rounded(bestDelta((efficacy) => objective({ efficacy }), SPREAD_OF_STARTS).x) };
  }
  let starts = SPREAD_OF_STARTS;
  const bestFutility = (efficacy: number): Point => {
    const best = bestDelta((futility) => objective({ efficacy, futility }), starts);
    starts = [best.x];
    return best;
  };
  const efficacy = rounded(bestDelta((delta) => bestFutility(delta).value, SPREAD_OF_STARTS).x);
  return { efficacy, futility: rounded(bestFutility(efficacy).x) };
}

/** Infinity for a shape so steep that no size within the solver's reach gives it the power. */
function inflationOf(problem: Problem, solve: ShapeSolver, shape: Shape): number {
  return attempt(problem, () => inflationAt(problem, solve(shape).drift)) ?? Infinity;
}

/** The inflation factor rises with each Δ, so the family's extremes bound it. */
export function shapeInflationRange(problem: Problem, withFutility: boolean): Range {
  const solve = shapeSolver(problem);
  const at = (delta: number): number =>
    inflationOf(problem, solve, { efficacy: delta, futility: withFutility ? delta : undefined });
  const reach = Math.min(LARGEST_INFLATION, inflationAt(problem, 0.99 * LARGEST_DRIFT));
  return { lowest: at(DELTAS.lowest), highest: Math.min(reach, at(DELTAS.highest)) };
}

/** The best shape with a given inflation factor, which must be in the family's range. */
export function bestShapeAt(problem: Problem, withFutility: boolean, inflation: number): Shape {
  const solve = shapeSolver(problem);
  const excess = (shape: Shape): number => Math.log(inflationOf(problem, solve, shape) / inflation);
  const matching = (shapeAt: (delta: number) => Shape, start = 0.25): number =>
    findRoot((delta) => excess(shapeAt(delta)), {
      sought: 'the delta that gives the inflation factor',
      start,
      slope: 0.5,
      lower: DELTAS.lowest,
      upper: DELTAS.highest,
      tolerance: 1e-7,
    });
  if (!withFutility) return { efficacy: matching((efficacy) => ({ efficacy })) };

  // The shapes with this inflation factor form a curve, on which one Δ falls as the other rises.
  const nearest = (shapeAt: (delta: number) => Shape): number => {
    if (excess(shapeAt(DELTAS.lowest)) >= 0) return DELTAS.lowest;
    return excess(shapeAt(DELTAS.highest)) <= 0 ? DELTAS.highest : matching(shapeAt);
  };
  const range = {
    lowest: nearest((efficacy) => ({ efficacy, futility: DELTAS.highest })),
    highest: nearest((efficacy) => ({ efficacy, futility: DELTAS.lowest })),
  };
  const onCurve = (efficacy: number): Shape => ({
    efficacy,
    futility: nearest((futility) => ({ efficacy, futility })),
  });
  const starts = [0.25, 0.5, 0.75].map((share) => range.lowest + share * (range.highest - range.lowest));
  return onCurve(bestDelta((efficacy) => objectiveOf(problem, solve(onCurve(efficacy))), starts, range).x);
}
