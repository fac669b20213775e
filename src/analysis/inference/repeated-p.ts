// The repeated p-value (Jennison and Turnbull, chapter 9): the α at which the design's own family of
// efficacy bounds would just reject at this look. A binding futility bound stays where it is.

import { bindingPart } from '../../design/bounds/describe.ts';
import { spendingOf } from '../../design/bounds/families.ts';
import { monitoredRules, statedRules } from '../../design/bounds/spending-rules.ts';
import { constantInterimZ, efficacySpending } from '../../design/monitoring/observed-bounds.ts';
import { type Solver, solverOf } from '../../design/monitoring/observed-maximum.ts';
import type { Timing } from '../../design/monitoring/timing.ts';
import { looksOnPlan } from '../../design/monitoring/timing.ts';
import { type MonitoredDesign, plannedBoundary } from '../../design/stored.ts';
import { last, runningSum, sum } from '../../numerics/arrays.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { type Boundary, sliceLooks } from '../../sequential/boundary.ts';
import { crossing } from '../../sequential/crossing.ts';
import { UNDER_NULL } from '../../sequential/distribution.ts';
import { givenBounds, solveBounds } from '../../sequential/solve.ts';
import { interpolatedSpending, type Spending } from '../../sequential/spending.ts';

/** No bound can be solved for much beyond this, so a larger z gets this one's p-value, which is larger. */
const DEEPEST_BOUND = 30;

/** A family's member: the α of each tail, and how it is spent. */
interface Level {
  tail: number;
  spending: Spending;
  /** What the planned bounds were multiplied by. */
  factor: number;
}

/** A family is indexed by a strictness, which at the design's own member is z(α) of one tail. */
type Family = (strictness: number) => Level;

/** The planned bounds all multiplied by one factor, as the constant of a classical shape does. */
function scaledFamily(planned: Boundary, own: number): Family {
  return (strictness) => {
    const efficacy = planned.efficacy.map((z) => (z === Infinity ? z : (z * strictness) / own));
    const { benefit } = crossing({ ...planned, efficacy }, 0);
    const tail = sum(benefit);
    const shares = runningSum(benefit).map((spent) => (tail > 0 ? spent / tail : 1));
    return { tail, spending: interpolatedSpending(planned.information, shares), factor: strictness / own };
  };
}

/** The look's efficacy bound at another level. `observed` ends with that look. */
function boundAt(
  design: MonitoredDesign,
  observed: Boundary,
  times: readonly number[],
  level: Level,
  solve: Solver,
): number {
  const { efficacy } = design.spec;
  const z = constantInterimZ(design);
  const { boundary } = solve({
    ...observed,
    efficacy:
      z === undefined
        ? monitoredRules(efficacy, level.spending, level.tail, times)
        : statedRules(efficacy, (k) => z(k) * level.factor, level.tail, times),
    futility: givenBounds(observed.futility),
    spentUnder: UNDER_NULL,
  });
  return last(boundary.efficacy);
}

/**
 * The strictness nearest to the design's `own` at which `gap`, the bound less z, is 0; undefined if there is
 * none down to `loosest`. It goes down in short steps, since at a level near 1 a classical shape spends
 * everything at once and its later bounds rise again.
 */
function crossingPoint(
  gap: (strictness: number) => number,
  own: number,
  ownGap: number,
  loosest: number,
): number | undefined {
  // Where binding futility leaves no trials to spend on, the bound plunges; that level is the answer too.
  const search = { sought: 'a repeated p-value', tolerance: 1e-10, residual: Infinity };
  if (ownGap <= 0) return findRoot(gap, { ...search, start: own });
  for (let upper = own, above = ownGap; upper > loosest; ) {
    const lower = Math.max(loosest, upper - (upper > 0 ? 0.5 : 1.5));
    const below = gap(lower);
    if (below <= 0) {
      const slope = (above - below) / (upper - lower);
      const line = Number.isFinite(slope)
        ? { start: lower - below / slope, slope }
        : { start: (lower + upper) / 2 };
      return findRoot(gap, { ...search, ...line, lower, upper });
    }
    [upper, above] = [lower, below];
  }
  return undefined;
}

/** The repeated p-value at each look. `counted` is the observed boundary with only the bounds that bind. */
export function repeatedPValues(
  design: MonitoredDesign,
  counted: Boundary,
  timing: Timing,
  statistics: readonly number[],
): number[] {
  return statistics.map(repeatedPByLook(design, counted, timing));
}

/** The same for any z at look k. */
export function repeatedPByLook(
  design: MonitoredDesign,
  counted: Boundary,
  timing: Timing,
): (z: number, k: number) => number {
  const { spec } = design;
  const { sides, alpha } = spec;
  const own = upperQuantile(alpha / sides);
  const planned = bindingPart(spec, plannedBoundary(design));
  const solve = solverOf(design, timing, true);
  const scaled =
    solve === solveBounds &&
    !spendingOf(spec.efficacy, spec.looks) &&
    own > 0 &&
    planned.efficacy.every((z) => z > 0);
  const spending = efficacySpending(design);
  const family: Family = scaled
    ? scaledFamily(planned, own)
    : (strictness) => ({ tail: upperTail(strictness), spending, factor: 1 });
  // Where the whole α is within 1e-9 of 1.
  const loosest = sides === 2 ? 1e-9 : -6;
  const onPlan = looksOnPlan(timing, spec.looks);

  const valueAt = (z: number, k: number): number => {
    const bound = counted.efficacy[k];
    const stated = timing.times[k] < 1 && bound === constantInterimZ(design)?.(k);
    if (scaled && (k < onPlan || stated)) {
      return bound === Infinity ? 1 : sides * family((own * z) / bound).tail;
    }
    const observed = sliceLooks(counted, 0, k + 1);
    const times = timing.times.slice(0, k + 1);
    // The family is moved to pass through an issued or a finer bound, so that the p-value agrees with the decision.
    const offset =
      design.issued || solve !== solveBounds
        ? bound - boundAt(design, observed, times, family(own), solve)
        : 0;
    const shifted = Number.isFinite(offset) ? z - offset : z;
    const gap = (strictness: number): number =>
      boundAt(design, observed, times, family(strictness), solve) - shifted;
    const strictness = crossingPoint(gap, own, bound - z, loosest);
    return strictness === undefined ? 1 : sides * family(strictness).tail;
  };

  return (signed, k) => {
    const z = sides === 2 ? Math.abs(signed) : signed;
    const bound = counted.efficacy[k];
    const p = Math.min(1, valueAt(Math.min(z, DEEPEST_BOUND), k));
    return z >= bound ? Math.min(p, alpha) : p;
  };
}
