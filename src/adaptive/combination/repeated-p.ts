// The repeated p-value of a combination test: the smallest alpha at which the same family of bounds would reject at
// a stage. A binding futility bound stays where it is.
import type { Combination } from '../../../schemas/adaptive/combination.ts';
import { repeatedPByLook } from '../../analysis/inference/repeated-p.ts';
import { bindingPart } from '../../design/bounds/describe.ts';
import { plannedBoundary } from '../../design/stored.ts';
import { runningSum, sum } from '../../numerics/arrays.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { Refusal } from '../../refusal.ts';
import type { CombinationTest } from './combination.ts';
import { localLevels } from './equal-levels.ts';
import { FisherTest } from './fisher.ts';
import { solveFisher } from './fisher-bounds.ts';
import { inverseNormalDesign } from './plan.ts';
import { type FisherSpec, rejectionSpends } from './plan-fisher.ts';

/** From stage k's score. It falls as the score rises, and is 1 at a stage that cannot reject. */
export type RepeatedP = (k: number, score: number) => number;

/** Each value takes a search over whole sets of bounds, so longer tests go without. */
export const MOST_REPEATED_STAGES = 20;

/** Levels are sought from 1e-28 to within 1e-6 of 1, as normal quantiles. */
const STRICTEST = 11;
const LOOSEST = -4.8;

function fisherRepeatedP(spec: FisherSpec, test: FisherTest): RepeatedP {
  const { acceptAt, weights } = test.obeyed;
  if (spec.localLevels) {
    const { spendsAt, levelOf } = localLevels(test.obeyed);
    return (k, score) => {
      const level = levelOf(k, score);
      return level > 1 - 1e-6 ? 1 : sum(spendsAt(Math.max(level, upperTail(STRICTEST))));
    };
  }
  const times = runningSum(test.shares).with(-1, 1);
  const acceptance = acceptAt.map((term) => ({ p: Math.exp(-term) }));
  const boundAt = (k: number, level: number): number => {
    const spent = spec.spent?.map((error) => (error * level) / test.alpha);
    const spends = rejectionSpends({ ...spec, spent }, level, times).slice(0, k + 1);
    try {
      return solveFisher({ spends, acceptance, binding: true, weights }).rejectAt[k];
    } catch (error) {
      // Too few trials reach the stage to spend this much, so all of them reject.
      if (error instanceof Refusal && error.faults[0].pointer === '/futilityP') return -Infinity;
      throw error;
    }
  };
  return (k, score) => {
    const gap = (quantile: number): number => boundAt(k, upperTail(quantile)) - score;
    if (gap(LOOSEST) > 0) return 1;
    if (gap(STRICTEST) <= 0) return upperTail(STRICTEST);
    const range = { lower: LOOSEST, upper: STRICTEST, start: upperQuantile(test.alpha) };
    return upperTail(findRoot(gap, { sought: 'a repeated p-value', ...range, residual: Infinity }));
  };
}

function byMethod(spec: Combination, test: CombinationTest): RepeatedP {
  if (spec.method === 'fisher') {
    if (test instanceof FisherTest) return fisherRepeatedP(spec, test);
    throw new Error('The test was not planned from this combination.');
  }
  const design = inverseNormalDesign(spec, test.alpha, test.sides);
  const { looks } = design.spec;
  const counted = bindingPart(design.spec, plannedBoundary(design));
  const byLook = repeatedPByLook(design, counted, { fractions: looks, times: looks });
  return (k, score) => byLook(test.statistic(k, score), k);
}

/** Undefined for a test with too many stages. */
export function repeatedPOf(spec: Combination, test: CombinationTest): RepeatedP | undefined {
  if (test.stages > MOST_REPEATED_STAGES) return undefined;
  const valueAt = byMethod(spec, test);
  return (k, score) => {
    const distance = test.sides === 2 ? Math.abs(score) : score;
    if (test.criticalScore(k) === Infinity || distance === -Infinity) return 1;
    const p = Math.min(1, valueAt(k, distance));
    return test.decide(k, distance, Infinity) === 'stop-efficacy' ? Math.min(p, test.alpha) : p;
  };
}
