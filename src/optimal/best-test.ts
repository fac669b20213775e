// The best of all one-sided tests with given looks, α and power (Barber and Jennison 2002).
import { last } from '../numerics/arrays.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { noAnswer, quoted, type Refusal } from '../refusal.ts';
import { type BayesProblem, type BayesRule, bayesRule } from './bayes-rule.ts';
import { type CostSolution, searchCosts } from './cost-search.ts';
import { peakSize, priorOf, sizeAt, type Traced, traced } from './criterion.ts';
import type { Costs, Prior } from './losses.ts';
import type { Problem } from './problem.ts';

export interface BayesTest extends Traced, CostSolution<BayesRule> {
  prior: Prior;
}

export const TAMER_CRITERION = 'Put more weight on effects between 0 and 1, or take a smaller maximum size.';

const PASSES_A_RULE = 3;

/** No test has a largest expected size more than this below the one returned. */
const MINIMAX_GAP = 1e-9;

/** The Bayes rule that has the problem's α and β. `near` is a similar test, to start from. */
export function bayesTest(problem: Problem, bayes: BayesProblem, near?: BayesTest): BayesTest {
  const { alpha, beta, ruleAt: solve = bayesRule } = problem;
  let latest = near?.rule;
  const ruleAt = (costs: Costs): BayesRule => {
    problem.charge(PASSES_A_RULE);
    latest = solve(bayes, costs, latest);
    return latest;
  };
  const drift = bayes.drift * Math.sqrt(last(bayes.looks));
  const failure = (): Refusal =>
    noAnswer(
      '/minimize',
      `The search for the costs that give alpha and the power did not converge. ${TAMER_CRITERION}`,
    );
  const { rule, root } = searchCosts(ruleAt, { alpha, beta, drift, failure }, near?.root);
  return { ...traced(rule.boundary, bayes.drift, rule.sizes), prior: bayes.prior, rule, root };
}

/** The best test at any inflation factor in range. Each search starts from the answer before it. */
export function bestTests(problem: Problem): (inflation: number) => BayesTest {
  const { looks, alpha, criterion, fixedDrift } = problem;
  let latest: BayesTest | undefined;
  // The effect at which a fixed design is most in doubt.
  let worstEffect = upperQuantile(alpha) / fixedDrift;

  const bestUnder = (prior: Prior, drift: number): BayesTest => {
    latest = bayesTest(problem, { looks, drift, prior }, latest);
    return latest;
  };

  // A test that is best at one effect, and whose expected size peaks at that effect, is minimax.
  const minimax = (drift: number): BayesTest => {
    let test!: BayesTest;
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
