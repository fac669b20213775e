// What a sample-size request asks for, and the trial that it describes.

import type { SampleSizeRequest } from '../../../schemas/adaptive/sample-size.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import type { CombinationTest } from '../combination/combination.ts';
import { testFor } from '../combination/describe-test.ts';
import { planCombination } from '../combination/plan.ts';
import { stageHistoryOf } from '../combination/stage-history.ts';
import { stageSignWarnings } from '../combination/stage-signs.ts';
import { endpointOrDefault, readStages, stageWarnings } from '../stages/read-stages.ts';
import type { StageResult } from '../stages/stage-statistic.ts';
import { readSizeRule, type SizeRule } from './size-rule.ts';

const CHOOSING = [
  'rule',
  'targetPower',
  'promisingPower',
  'costPerSubject',
  'minStageSize',
  'maxStageSize',
  'maxTotalSize',
] as const;

export interface TrialSoFar {
  test: CombinationTest;
  stages: StageResult[];
  score: number;
  /** Undefined if neither the stages nor the request give it. */
  usedSize?: number;
  warnings: Warning[];
}

/** For a stated size, a rule of which only `assuming` is read. */
export function ruleOf(request: SampleSizeRequest): SizeRule {
  const ruleField = CHOOSING.find((field) => request[field] !== undefined);
  if (request.nextStageSize === undefined) {
    if (ruleField) return readSizeRule(request);
    throw invalid(
      '/targetPower',
      'Give targetPower or another rule to find the next stage’s size, or nextStageSize to find its conditional power.',
    );
  }
  if (!ruleField) return readSizeRule({ assuming: request.assuming, targetPower: 0.5 });
  throw invalid(
    `/${ruleField}`,
    `${ruleField} is for choosing a size, but nextStageSize already gives one. Leave out one of them.`,
  );
}

function sizeSoFar({ usedSize }: SampleSizeRequest, stages: readonly StageResult[]): number | undefined {
  const total = stages.length > 0 ? sum(stages.map(({ size }) => size ?? Number.NaN)) : Number.NaN;
  if (Number.isNaN(total)) return usedSize;
  if (usedSize === undefined || Math.abs(usedSize / total - 1) < 1e-6) return total;
  throw invalid(
    '/usedSize',
    `usedSize is ${usedSize}, but the stages add up to ${quoted(total)}. Leave it out. Subjects without a response yet belong to the next stage: count them in minStageSize.`,
  );
}

export function trialSoFar(request: SampleSizeRequest, rule: SizeRule, endpoint: EndpointSpec): TrialSoFar {
  const { combination, alpha, stages: sent } = request;
  if (!sent && rule.rule === 'nuisance' && rule.assuming === 'design') {
    const test = planCombination({ method: 'fisher', looks: 1, binding: false }, alpha);
    return { test, stages: [], score: 0, usedSize: request.usedSize, warnings: [] };
  }
  if (!sent || !combination) {
    const missing = sent ? 'combination' : 'stages';
    throw invalid(
      `/${missing}`,
      `${missing} is missing. Only the nuisance rule, under the design effect, can do without both combination and stages.`,
    );
  }
  const stages = readStages(sent, endpoint, '/stages');
  const { test, warnings } = testFor({ combination, alpha }, stages.length, `/stages/${stages.length - 1}`);
  const history = stageHistoryOf(test, stages);
  const { score, decision } = last(history.steps);
  const reached = history.steps.length;
  if (history.ended) {
    const advice =
      reached === test.stages
        ? ` The combination plans ${reached}; send only the stages before the one to be sized.`
        : '';
    throw noAnswer(
      `/stages/${reached - 1}`,
      `The trial ended at stage ${reached} (${decision}), so it has no next stage.${advice}`,
    );
  }
  warnings.push(...stageWarnings(stages), ...history.warnings);
  warnings.push(...stageSignWarnings(test, endpointOrDefault(endpoint).scale, sent, stages));
  if (decision === 'stop-futility') {
    warnings.push({
      code: 'futility-crossed',
      message: `Stage ${reached} crossed the non-binding futility bound.`,
    });
  }
  return { test, stages, score, usedSize: sizeSoFar(request, stages), warnings };
}

/** Refuses a rule that needs a size which the request does not give. */
export function checkSizes(
  { plannedSize }: SampleSizeRequest,
  { rule, maxTotalSize }: SizeRule,
  { usedSize }: TrialSoFar,
  unit: string,
): void {
  const fromPlan = rule === 'promising-zone' || rule === 'effect-ratio' || rule === 'nuisance';
  if (fromPlan && plannedSize === undefined) {
    throw invalid(
      '/plannedSize',
      `plannedSize is missing, but the ${rule} rule needs the size of the whole trial as it was planned.`,
    );
  }
  if (usedSize === undefined) {
    if (!fromPlan && maxTotalSize === Infinity) return;
    throw invalid(
      '/usedSize',
      `usedSize is missing, but ${fromPlan ? `the ${rule} rule` : 'maxTotalSize'} needs the size so far. Give it, or ${unit} at every stage.`,
    );
  }
  if (maxTotalSize <= usedSize) {
    throw noAnswer(
      '/maxTotalSize',
      `maxTotalSize is ${maxTotalSize}, but ${quoted(usedSize)} is used already, so nothing is left for another stage.`,
    );
  }
  if (rule === 'promising-zone' && (plannedSize ?? 0) <= usedSize) {
    throw invalid(
      '/plannedSize',
      `plannedSize is ${plannedSize}, but it is the whole trial, so it must be above the ${quoted(usedSize)} used already.`,
    );
  }
}
