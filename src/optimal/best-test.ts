// The best of all one-sided tests with given looks, α and power (Barber and Jennison 2002).
import { findMinimum } from '../numerics/minimum.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { noAnswer, quoted } from '../numerics/refusal.ts';
import type { PairRoot } from '../numerics/root-pair.ts';
import { findRoot } from '../numerics/roots.ts';
import { type BayesRule, bayesRule } from './bayes-rule.ts';
import { searchCosts } from './cost-search.ts';
import { peakSize, priorOf, sizeAt, type Traced, traced } from './criterion.ts';
import type { Costs, Prior } from './losses.ts';
import { objectiveOf, type Problem } from './problem.ts';

export interface Range {
  lowest: number;
  highest: number;
}

/** Nearer to 1, what early stopping may waste is lost in the rounding of α and β. */
export const SMALLEST_INFLATION = 1.000001;

export const LARGEST_INFLATION = 10;

/** No test has a largest expected size more than this below the one returned. */
const MINIMAX_GAP = 1e-9;

/** At 1 / t₁ the first look alone has the power, and no trial would pass it. */
export function inflationRange(looks: readonly number[]): Range {
  return { lowest: SMALLEST_INFLATION, highest: Math.min(LARGEST_INFLATION, 1 + 0.999 * (1 / looks[0] - 1)) };
}

/** The best test at any inflation factor in range. Each search starts from the answer before it. */
export function bestTests(problem: Problem): (inflation: number) => Traced {
  const { looks, alpha, beta, criterion, fixedDrift } = problem;
  let rule: BayesRule | undefined;
  let near: PairRoot | undefined;
  // The effect at which a fixed design is most in doubt.
  let worstEffect = upperQuantile(alpha) / fixedDrift;

  const bestUnder = (prior: Prior, drift: number): Traced => {
    const ruleAt = (costs: Costs): BayesRule => {
      problem.charge(3);
      rule = bayesRule({ looks, drift, prior }, costs, rule);
      return rule;
    };
    const found = searchCosts(ruleAt, { alpha, beta, drift }, near);
    near = found.root;
    return traced(found.rule.boundary, drift);
  };

  // A test that is best at one effect, and whose expected size peaks at that effect, is minimax.
  const minimax = (drift: number): Traced => {
    let test!: Traced;
    const pastPeak = (effect: number): number => {
      test = bestUnder([{ weight: 1, mean: effect * drift, sd: 0 }], drift);
      const peak = peakSize(test);
      return peak.size - sizeAt(test, effect) < MINIMAX_GAP ? 0 : effect - peak.effect;
    };
    worstEffect = findRoot(pastPeak, {
      sought: 'the least favourable effect',
      start: worstEffect,
      slope: 1.2,
      residual: 0,
      failure: () =>
        noAnswer(
          '/minimize',
          `No single effect is least favourable at an inflation factor of ${quoted((drift / fixedDrift) ** 2)}. Minimise a weighted average, or search within the power-family.`,
        ),
    });
    return test;
  };

  return (inflation) => {
    const drift = fixedDrift * Math.sqrt(inflation);
    return criterion.type === 'minimax' ? minimax(drift) : bestUnder(priorOf(criterion, drift), drift);
  };
}

/** Uneven looks can give several dips, one for each look that may serve as the main analysis. */
function startingInflations(looks: readonly number[]): number[] {
  const even = looks.every((fraction, k) => fraction === (k + 1) / looks.length);
  return even ? [1.15, 1.3] : [1.03, 1.1, 1.3, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8, 10];
}

/** The best test over all inflation factors R, searched on the scale of ln(R − 1). */
export function bestOverInflation(problem: Problem): Traced {
  const testAt = bestTests(problem);
  const { lowest, highest } = inflationRange(problem.looks);
  const toScale = (inflation: number): number => Math.log(inflation - 1);
  const starts = startingInflations(problem.looks).filter((inflation) => inflation < highest);
  const tests = new Map<number, Traced>();
  const objectiveAt = (x: number): number => {
    const test = testAt(1 + Math.exp(x));
    tests.set(x, test);
    return objectiveOf(problem, test);
  };
  const best = findMinimum(objectiveAt, {
    sought: 'the best inflation factor',
    starts: (starts.length > 0 ? starts : [(lowest + highest) / 2]).map(toScale),
    step: 0.5,
    lower: toScale(lowest),
    upper: toScale(highest),
    tolerance: 1e-3,
  });
  return tests.get(best.x) as Traced;
}
