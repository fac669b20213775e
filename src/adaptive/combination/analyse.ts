// The analysis of an adaptive trial with one hypothesis.

import type {
  CombinationTestAnswer,
  CombinationTestRequest,
} from '../../../schemas/adaptive/combination-tests.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { invalid, Refusal } from '../../refusal.ts';
import { endpointOrDefault, readStages, stageWarnings } from '../stages/read-stages.ts';
import type { CombinationTest } from './combination.ts';
import { describeBounds, describeStage, testFor, tidy } from './describe-test.ts';
import {
  approximation,
  finalEstimates,
  isMeasured,
  type MeasuredStage,
  pooledTheta,
  repeatedInterval,
} from './estimation.ts';
import { planCombination } from './plan.ts';
import { repeatedPOf } from './repeated-p.ts';
import { stageHistoryOf } from './stage-history.ts';
import { stageSignWarnings } from './stage-signs.ts';

/** A limit that cannot be found does not take the decision with it. */
export function orWarn<Result>(what: string, warnings: Warning[], work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    warnings.push({ code: 'no-interval', message: `${what} is left out. ${error.message}` });
    return undefined;
  }
}

/** A repeated interval holds whether or not the trial stops, so its bounds cannot count on futility. */
export function unaidedTest(
  { combination }: Pick<CombinationTestRequest, 'combination'>,
  test: CombinationTest,
): CombinationTest {
  if (!test.binding) return test;
  const unaided =
    combination.method === 'fisher'
      ? { ...combination, futilityP: undefined, futility: undefined, looks: combination.looks ?? test.stages }
      : { ...combination, futility: undefined };
  return planCombination(unaided, test.alpha);
}

function estimatesOnStop(
  test: CombinationTest,
  stages: readonly MeasuredStage[],
  scale: EffectScale,
  warnings: Warning[],
): Pick<CombinationTestAnswer, 'interval' | 'medianUnbiased'> {
  const estimates = orWarn('interval', warnings, () => finalEstimates(test, stages, scale));
  const reason = estimates && approximation(test, stages);
  if (reason) {
    const message = `interval and medianUnbiased ${reason}. The decision, p and the repeated intervals hold under any adaptation.`;
    warnings.push({ code: 'approximate-interval', message });
  }
  return estimates ?? {};
}

/** A p-value of 1 has no finite z, and with two sides it would count as proof of harm. */
function checkTwoSided({ sides, stages }: CombinationTestRequest): void {
  const k = stages.findIndex(({ p }) => p === 1);
  if (sides !== 2 || k < 0) return;
  throw invalid(
    `/stages/${k}/p`,
    'p is 1, but a stage’s p is one-sided also with sides: 2. Send more digits, or z.',
  );
}

export function analyseCombination(request: CombinationTestRequest): CombinationTestAnswer {
  const { scale } = endpointOrDefault(request.endpoint);
  const sent = readStages(request.stages, request.endpoint, '/stages');
  checkTwoSided(request);
  const { test, warnings } = testFor(request, sent.length, `/stages/${sent.length - 1}`);
  const history = stageHistoryOf(test, sent);
  // With two sides an effect against the treatment is one of the results that the test looks for.
  const doubts = stageWarnings(sent.slice(0, history.steps.length)).filter(
    ({ code }) => test.sides === 1 || code !== 'effect-favours-control',
  );
  warnings.push(...doubts, ...history.warnings);
  warnings.push(...stageSignWarnings(test, scale, request.stages, sent));

  const { steps } = history;
  const k = steps.length - 1;
  const { decision, score, z } = last(steps);
  const measured = sent.slice(0, steps.length).filter(isMeasured);
  const estimable = measured.length === steps.length;
  if (!estimable && measured.length > 0) {
    warnings.push({
      code: 'no-interval',
      message: 'Only some stages give a standard error or a size, so there is no interval.',
    });
  }
  if (
    estimable &&
    request.stages.some((stage) => stage.sampleSize && !stage.standardError && !stage.information)
  ) {
    const message =
      'A stage gives only its size, so effects and intervals take the endpoint’s variance as true. Send estimate and standardError to use the observed one.';
    warnings.push({ code: 'assumed-variance', message });
  }
  const unaided = estimable
    ? orWarn('repeatedInterval', warnings, () => unaidedTest(request, test))
    : undefined;
  const stopped = decision !== 'continue';
  const repeatedP = orWarn('repeatedP', warnings, () => repeatedPOf(request.combination, test));
  const tails = test.sides === 2 ? [score, -score] : [score];

  return {
    alpha: test.alpha,
    decision,
    p: stopped ? tidy(test.overallP(k, score, z)) : undefined,
    ...(stopped && estimable ? estimatesOnStop(test, measured, scale, warnings) : {}),
    conditionalRejection: history.ended
      ? undefined
      : sum(tails.map((from) => test.conditionalPower(k + 1, from, 0))),
    stages: steps.map((step, j) => ({
      stage: j + 1,
      ...describeStage(test, j, step.score, step.z),
      decision: step.decision,
      repeatedP: repeatedP && orWarn(`repeatedP at stage ${j + 1}`, warnings, () => repeatedP(j, step.score)),
      effect: estimable ? scale.toEffect(pooledTheta([measured[j]])) : undefined,
      repeatedInterval:
        unaided &&
        orWarn(`repeatedInterval at stage ${j + 1}`, warnings, () =>
          repeatedInterval(unaided, measured.slice(0, j + 1), scale),
        ),
    })),
    bounds: describeBounds(test),
    warnings,
  };
}
