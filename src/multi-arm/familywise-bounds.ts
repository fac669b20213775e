// Efficacy bounds for the largest z that hold the familywise error. They stand in for the solvers of one comparison,
// which still place the futility bound: that applies to each arm by itself.
import type { ErrorControl, PlannedBounds } from '../design/bounds/efficacy.ts';
import type { Solver } from '../design/monitoring/observed-bounds.ts';
import { sum } from '../numerics/arrays.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRoot, type RootSearch } from '../numerics/roots.ts';
import type { Boundary } from '../sequential/boundary.ts';
import {
  type BoundRule,
  type BoundsProblem,
  givenBounds,
  leftOf,
  SMALLEST_SPEND,
  type SolvedBounds,
  solveBounds,
} from '../sequential/solve.ts';
import { tailError } from './familywise-error.ts';
import { ROUGH, type SharedControl } from './lattice.ts';

const SLOPE_STEP = 0.01;

/** The root of f at the control's accuracy. A rough search costs little, and leaves the fine one two or three steps. */
export function refinedRoot(
  control: SharedControl,
  f: (control: SharedControl, x: number) => number,
  search: RootSearch,
  roughAccuracy = ROUGH,
): number {
  const rough = { ...control, accuracy: Math.min(control.accuracy, roughAccuracy) };
  const start = findRoot((x) => f(rough, x), { ...search, tolerance: 1e-5, residual: 1e-3 });
  if (rough.accuracy === control.accuracy) return start;
  const slope = -f(rough, start - SLOPE_STEP) / SLOPE_STEP;
  const usable = slope > 0 && slope < Infinity;
  return findRoot((x) => f(control, x), {
    ...search,
    start,
    slope: usable ? slope : 1,
    tolerance: 1e-7,
    residual: 1e-5,
  });
}

/** The bound that follows `rule` in each tail after the looks `before`; −Infinity when too few trials are left. */
function spendingBound(
  control: SharedControl,
  before: Boundary,
  fraction: number,
  rule: Exclude<BoundRule, { z: number }>,
): number {
  const spend = 'lowest' in rule ? leftOf(rule, sum(tailErrors(control, before))) : rule.spend;
  if (spend < SMALLEST_SPEND) return Infinity;
  if (before.efficacy.includes(-Infinity)) return -Infinity;
  const errorAt = (at: SharedControl, z: number): number => {
    const boundary = {
      sides: before.sides,
      information: [...before.information, fraction],
      efficacy: [...before.efficacy, z],
      futility: [...before.futility, -Infinity],
    };
    return tailError(at, boundary, before.information.length);
  };
  if ('lowest' in rule && rule.lowest > -Infinity && errorAt(control, rule.lowest) <= spend)
    return rule.lowest;
  const lower = before.sides === 2 ? 0 : -9;
  const dropsArms = before.futility.some(Number.isFinite);
  if (dropsArms && errorAt({ ...control, accuracy: ROUGH }, lower) < 1.01 * spend) return -Infinity;
  const target = upperQuantile(spend);
  return refinedRoot(control, (at, z) => upperQuantile(errorAt(at, z)) - target, {
    sought: 'a bound for the largest z',
    start: upperQuantile(spend / control.treatments),
    lower,
  });
}

/** `solveBounds`, with each efficacy spend a familywise error. A look's bounds depend on earlier looks alone. */
export function familywiseBounds(control: SharedControl): Solver {
  const solve = (problem: BoundsProblem): SolvedBounds => {
    const efficacy: number[] = [];
    const soFar = (): SolvedBounds =>
      solveBounds({
        ...problem,
        information: problem.information.slice(0, efficacy.length),
        efficacy: givenBounds(efficacy),
        guess: undefined,
      });
    problem.efficacy.forEach((rule, k) => {
      efficacy.push(
        'z' in rule ? rule.z : spendingBound(control, soFar().boundary, problem.information[k], rule),
      );
    });
    return soFar();
  };
  return Object.assign(solve, { spentBy: (boundary: Boundary) => sum(tailErrors(control, boundary)) });
}

/** The familywise error of each look, in one tail. */
export function tailErrors(control: SharedControl, boundary: Boundary): number[] {
  return boundary.information.map((_, k) => tailError(control, boundary, k));
}

/** α as the familywise error of the arms. */
export function familywiseControl(control: SharedControl): ErrorControl {
  return {
    solveBounds: familywiseBounds(control),
    fitShape({ alpha, sides }, endingAt, search): PlannedBounds {
      const excess = (at: SharedControl, finalZ: number): number =>
        upperQuantile(sum(tailErrors(at, endingAt(finalZ).boundary))) - upperQuantile(alpha / sides);
      const start = upperQuantile(alpha / sides / control.treatments);
      return endingAt(refinedRoot(control, excess, { ...search, start }));
    },
  };
}
