// One hypothesis's group sequential test at any level, and the level at which a z value just crosses.

import type { Efficacy } from '../../../schemas/design/families.ts';
import { solveEfficacy } from '../../design/bounds/efficacy.ts';
import { skips, spendingOf, statedInterimBounds } from '../../design/bounds/families.ts';
import { monitoredRules, noFutility, statedRules } from '../../design/bounds/spending-rules.ts';
import type { Timing } from '../../design/monitoring/timing.ts';
import { looksOnPlan } from '../../design/monitoring/timing.ts';
import { last, runningSum } from '../../numerics/arrays.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { crossing, crossingAlong } from '../../sequential/crossing.ts';
import { UNDER_NULL } from '../../sequential/distribution.ts';
import { type BoundRule, SMALLEST_SPEND, solveBounds } from '../../sequential/solve.ts';
import { interpolatedSpending } from '../../sequential/spending.ts';

/** A one-sided test without a futility bound, for which only the level is left open. */
export interface LevelFreeTest extends Timing {
  efficacy: Efficacy;
  /** The fractions that define a classical or custom-spending bound. */
  planned: readonly number[];
}

/** Repeated p-values are sought between these levels. */
const HIGHEST_LEVEL = 0.5;
const LOWEST_LEVEL = 1e-100;

/** The planned bounds while the looks are on plan, and then the error that they spend, interpolated. */
function classicalRules(test: LevelFreeTest, level: number): BoundRule[] {
  const { efficacy, planned, times } = test;
  const stated = statedInterimBounds(efficacy);
  if (stated) return statedRules(efficacy, stated, level, times);
  const { boundary, densities } = solveEfficacy({ alpha: level, sides: 1, looks: planned, efficacy });
  const spent = runningSum(crossingAlong(boundary, densities).benefit);
  const shares = spent.map((error) => error / last(spent));
  const onPlan = looksOnPlan(test, planned);
  return monitoredRules(efficacy, interpolatedSpending(planned, shares), level, times).map((rule, k) =>
    k < onPlan ? { z: boundary.efficacy[k] } : rule,
  );
}

/** Stated interim bounds do not move, so they alone can spend more than a small level. */
function rulesAt(test: LevelFreeTest, level: number): BoundRule[] | undefined {
  const spending = spendingOf(test.efficacy, test.planned);
  if (spending) return monitoredRules(test.efficacy, spending, level, test.times);
  return level > interimError(test) * (1 + 1e-6) ? classicalRules(test, level) : undefined;
}

/** The level at or below which the test does not exist. */
export function interimError({ efficacy, planned }: LevelFreeTest): number {
  const stated = statedInterimBounds(efficacy);
  if (!stated) return 0;
  const bounds = planned.map((fraction, k) => (fraction === 1 || skips(efficacy, k) ? Infinity : stated(k)));
  const futility = planned.map(() => -Infinity);
  return last(
    runningSum(crossing({ sides: 1, information: planned, efficacy: bounds, futility }, 0).benefit),
  );
}

export interface BoundsAtLevel {
  /** Infinity for no bound. */
  z: readonly number[];
  /** The cumulative error. */
  spent(): number[];
}

export function boundsAtLevel(test: LevelFreeTest, level: number): BoundsAtLevel {
  const information = test.fractions;
  const efficacy = level >= SMALLEST_SPEND && rulesAt(test, level);
  if (!efficacy) return { z: information.map(() => Infinity), spent: () => information.map(() => 0) };
  const futility = noFutility(information.length);
  const { boundary, densities } = solveBounds({
    sides: 1,
    information,
    efficacy,
    futility,
    spentUnder: UNDER_NULL,
  });
  return { z: boundary.efficacy, spent: () => runningSum(crossingAlong(boundary, densities).benefit) };
}

/** The smallest level at which z crosses at look k; Infinity above 0.5, and never less than 1e-100. */
export function repeatedLevel(test: LevelFreeTest, k: number, z: number): number {
  const soFar = { ...test, fractions: test.fractions.slice(0, k + 1), times: test.times.slice(0, k + 1) };
  // p = 0 is an infinite z, and even that does not cross where there is no bound.
  const finiteZ = Math.min(z, 1000);
  // The search is over the level's quantile, in which a bound is nearly linear.
  const excess = (quantile: number): number => boundsAtLevel(soFar, upperTail(quantile)).z[k] - finiteZ;
  const floor = Math.max(LOWEST_LEVEL, interimError(test) * (1 + 2e-6));
  const [lower, upper] = [upperQuantile(HIGHEST_LEVEL), upperQuantile(floor)];
  if (floor >= HIGHEST_LEVEL || excess(lower) > 0) return Infinity;
  if (excess(upper) <= 0) return floor;
  const start = Math.min(Math.max(z * Math.sqrt(test.times[k]), 0.01 * upper), 0.99 * upper);
  // Where the spend underflows the bound jumps to Infinity; the level at the jump is then the answer.
  return upperTail(
    findRoot(excess, { sought: 'a repeated p-value', start, lower, upper, residual: Infinity }),
  );
}
