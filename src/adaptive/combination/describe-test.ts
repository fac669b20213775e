// A combination test and its stages as an answer shows them.

import type { Combination } from '../../../schemas/adaptive/combination.ts';
import type {
  FisherBoundsAnswer,
  FisherBoundsRequest,
  StageBounds,
  StageResult,
} from '../../../schemas/adaptive/combination-tests.ts';
import type { Warning } from '../../../schemas/common.ts';
import { lowPowerWarnings } from '../../design/slips.ts';
import { runningSum } from '../../numerics/arrays.ts';
import { upperTail } from '../../numerics/normal.ts';
import { invalid } from '../../refusal.ts';
import type { CombinationTest } from './combination.ts';
import { FisherTest } from './fisher.ts';
import { traceFisher } from './fisher-bounds.ts';
import { unweightedWarnings } from './fisher-weights.ts';
import { planCombination } from './plan.ts';
import { planFisher, statedStages } from './plan-fisher.ts';
import { fisherLaw } from './weighted-fisher-paths.ts';

/** The test of a trial that needs at least `stages`, the last of which is at `at`. */
export function testFor(
  { combination, alpha, sides }: { combination: Combination; alpha?: number; sides?: number },
  stages: number,
  at: string,
): { test: CombinationTest; warnings: Warning[] } {
  const test = planCombination(combination, alpha, Math.max(2, stages), sides === 2 ? 2 : 1);
  if (stages > test.stages) {
    throw invalid(
      at,
      `${stages} stages were sent, but the combination plans only ${test.stages}. No stage can be added to a combination test.`,
    );
  }
  const inferred = combination.method === 'fisher' && statedStages(combination) === undefined && stages > 2;
  const message = `The combination does not say how many stages were planned, so it is taken to be ${stages}. The test is valid only if that number was fixed in advance; state it as looks.`;
  const warnings =
    combination.method === 'fisher'
      ? unweightedWarnings(combination)
      : lowPowerWarnings(combination.power, 'combination.power');
  return { test, warnings: inferred ? [{ code: 'stages-assumed', message }] : warnings };
}

/** Without the noise that a round trip through z or a logarithm leaves, so that 0.2 comes back as 0.2. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

export function describeBounds(test: CombinationTest): StageBounds[] {
  const exponents = test instanceof FisherTest ? test.bounds.weights : undefined;
  return test.shares.map((share, k) => {
    const futility = test.futilityBound(k);
    return {
      stage: k + 1,
      weight: test.method === 'inverse-normal' ? Math.sqrt(share) : exponents?.[k],
      efficacy: test.criticalScore(k) < Infinity ? tidy(test.statistic(k, test.criticalScore(k))) : null,
      futility: futility === undefined ? null : tidy(futility),
    };
  });
}

/** A p-value of 1 has the z value −∞, which is shown as null. */
export function describeStage(test: CombinationTest, k: number, score: number, z: number): StageResult {
  const shown = (value: number): number | null => (value === -Infinity ? null : value);
  return { p: tidy(upperTail(z)), z: shown(z), statistic: shown(test.statistic(k, score)) };
}

export function fisherBounds(request: FisherBoundsRequest): FisherBoundsAnswer {
  if (statedStages(request) === undefined) {
    throw invalid(
      '/spent',
      'spent is missing. Give the cumulative error by stage, or the number of stages as looks.',
    );
  }
  const test = planFisher(request, request.alpha);
  const { rejectAt, acceptAt, weights } = test.bounds;
  const law = fisherLaw(weights);
  const bounds = describeBounds(test);
  const obeying = traceFisher(test.bounds);
  const { spends } = test.binding ? obeying : traceFisher(test.obeyed);
  const accepts = obeying.densities.map((paths, k) => {
    const needed = k === test.stages - 1 ? Infinity : acceptAt[k];
    return needed > 0 ? law.runningAbove(paths, 0) - law.notAccepted(paths, k, rejectAt[k], needed) : 0;
  });
  const rising = rejectAt.findIndex(
    (bound, k) => k > 0 && rejectAt[k - 1] < Infinity && bound < rejectAt[k - 1] - 1e-9,
  );
  const message = `The critical value of stage ${rising + 1} is above that of stage ${rising}, so some trials that go on are sure to reject there. The type I error is still exact. Spending more at stage ${rising} would stop them sooner.`;
  return {
    alpha: test.alpha,
    criticalValues: bounds.map(({ efficacy }) => efficacy),
    futilityP: bounds.slice(0, -1).map(({ futility }) => futility),
    spent: runningSum(spends).map(tidy),
    accepted: runningSum(accepts).map(tidy),
    weights: weights && [...weights],
    localLevel: request.localLevels && bounds[0].efficacy ? bounds[0].efficacy : undefined,
    warnings: [
      ...(rising > 0 ? [{ code: 'critical-values-rise' as const, message }] : []),
      ...unweightedWarnings(request),
    ],
  };
}
