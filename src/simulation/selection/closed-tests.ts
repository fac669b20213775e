// The closed tests that analyse a real trial, set up for a simulated one.

import type { Combination } from '../../../schemas/adaptive/combination.ts';
import { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { DunnettTest } from '../../adaptive/closed-testing/dunnett-test.ts';
import {
  firstOf,
  type IntersectionTest,
  OrderedPTest,
  WeightedSumTest,
} from '../../adaptive/closed-testing/intersections.ts';
import { sidakTest } from '../../adaptive/closed-testing/smallest-p-tests.ts';
import type { CombinationTest } from '../../adaptive/combination/combination.ts';
import { planCombination } from '../../adaptive/combination/plan.ts';
import { invalid } from '../../refusal.ts';

export type IntersectionName = 'dunnett' | 'simes' | 'bonferroni' | 'sidak' | 'pooled';

/** Without a spec: inverse normal, weighted by the roots of the stage sizes, with no early stop. */
export function combinationFor(
  spec: Combination | undefined,
  alpha: number,
  sizes: readonly number[],
): CombinationTest {
  const weights = sizes.map((size) => Math.sqrt(size));
  const test = planCombination(
    spec ?? { method: 'inverse-normal', weights, power: 0.9 },
    alpha,
    sizes.length,
  );
  if (test.stages === sizes.length) return test;
  throw invalid(
    '/combination',
    `combination has ${test.stages} stages, but the trial has ${sizes.length}. Give it one for each.`,
  );
}

function repeated<Value>(count: number, value: Value): Value[] {
  return Array.from({ length: count }, () => value);
}

/** For arms of one size. The pooled statistic of several such arms is the standardised sum of their z values. */
function intersectionOf(
  name: IntersectionName,
  arms: number,
  stages: number,
  loading: number,
): IntersectionTest {
  if (name === 'dunnett') return new DunnettTest(repeated(stages, repeated(arms, loading)));
  if (name === 'sidak') return sidakTest();
  if (name !== 'pooled') return new OrderedPTest(name, arms);
  const correlation = repeated(arms, repeated(arms, loading * loading)).map((row, i) => row.with(i, 1));
  return new WeightedSumTest(repeated(stages, repeated(arms, 1)), repeated(stages, correlation));
}

export function closedTestOfArms(
  combination: CombinationTest,
  name: IntersectionName,
  arms: number,
  loading = Math.SQRT1_2,
): ClosedTest {
  return new ClosedTest(combination, intersectionOf(name, arms, combination.stages, loading), arms);
}

/** Microseconds for one stage of a closed test. */
export function closedTestCost(name: IntersectionName, arms: number): number {
  return 2 ** arms * (name === 'dunnett' ? 0.04 : 0.1);
}

/** Those of `active` that can still be rejected after stage k, with a non-binding futility bound obeyed too. */
export function stillOpen(test: ClosedTest, k: number, z: Float64Array, active: number): number {
  let open = active & ~test.lost();
  for (let rest = open; rest !== 0; rest &= rest - 1) {
    const i = firstOf(rest);
    if (test.combination.decide(k, test.scores[1 << i], z[i]) === 'stop-futility') open &= ~(1 << i);
  }
  return open;
}
