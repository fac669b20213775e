// The size of the next stage of a real trial, or the conditional power of a stated one.

import type { SampleSizeAnswer, SampleSizeRequest } from '../../../schemas/adaptive/sample-size.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { ignoredFutilityPowerWarnings } from '../../analysis/inference/futility-warnings.ts';
import { lowPowerWarnings } from '../../design/slips.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import type { CombinationTest } from '../combination/combination.ts';
import { readStages } from '../stages/read-stages.ts';
import { smallStageWarnings } from '../stages/small-stage.ts';
import { exactShift, observedNuisance, revisedEndpoint, trendEffect, unitDrift } from './assumptions.ts';
import { type Interim, LARGEST_STAGE, Reestimator } from './reestimator.ts';
import {
  assumptionWarnings,
  limitWarnings,
  smallestStage,
  varianceWarnings,
  wholeStage,
} from './size-answer.ts';
import { sizeRatio } from './size-ratio.ts';
import { checkSizes, ruleOf, trialSoFar } from './size-request.ts';

function chooseSize(reestimator: Reestimator, interim: Interim, inInformation: boolean): number {
  const size = reestimator.nextSize(interim);
  if (size <= LARGEST_STAGE || (inInformation && size < Infinity)) return size;
  const trend = reestimator.rule.assuming === 'trend' || reestimator.rule.rule === 'effect-ratio';
  const reason =
    trend && interim.trendDrift <= 0
      ? 'The estimated effect does not favour the treatment'
      : 'The effect is too small, or the stages so far too poor';
  throw noAnswer(
    '/maxStageSize',
    `${reason}, so no stage up to ${quoted(LARGEST_STAGE)} meets the ${reestimator.rule.rule} rule. Give maxStageSize to see what a capped stage would do.`,
  );
}

export function reestimate(request: SampleSizeRequest): SampleSizeAnswer {
  const { plannedSize } = request;
  const rule = ruleOf(request);
  const planned = endpointOf(request.endpoint).stagewise();
  const trial = trialSoFar(request, rule, planned);
  const { test, stages, score, usedSize, warnings } = trial;
  const followsData = rule.rule === 'nuisance' || rule.assuming === 'trend';
  const nuisance =
    request.nuisance ?? (followsData ? observedNuisance(request.stages ?? [], planned) : undefined);
  if (rule.rule === 'nuisance' && !nuisance) {
    throw invalid(
      '/nuisance',
      'nuisance is missing, but the nuisance rule needs the new variance or rate. Give it, or each arm’s summary at every stage.',
    );
  }
  const trendOnly = rule.assuming === 'trend' && rule.rule !== 'nuisance' && rule.rule !== 'effect-ratio';
  const spec = nuisance ? revisedEndpoint(planned, nuisance, trendOnly) : planned;
  const endpoint = endpointOf(spec);
  checkSizes(request, rule, trial, endpoint.unit);

  const { designEffect } = endpoint.scale;
  const trend =
    rule.assuming === 'trend' || rule.rule === 'effect-ratio'
      ? trendEffect(readStages(request.stages ?? [], spec, '/stages'), endpoint)
      : designEffect;
  const effect = rule.assuming === 'trend' ? trend : designEffect;
  const stage = stages.length;
  const interim: Interim = {
    stage,
    score,
    usedSize: usedSize ?? 0,
    designDrift: unitDrift(spec, designEffect),
    trendDrift: unitDrift(spec, trend),
    sizeRatio:
      rule.rule === 'nuisance'
        ? sizeRatio(planned, spec, upperQuantile(test.alpha), -upperQuantile(request.plannedPower))
        : 1,
    shiftAt: stage === test.stages - 1 ? exactShift(spec, effect) : undefined,
  };
  const minStageSize = Math.max(rule.minStageSize, smallestStage(endpoint));
  const reestimatorFor = (counted: CombinationTest): Reestimator =>
    new Reestimator(counted, { ...rule, minStageSize }, plannedSize ?? Number.NaN);
  const reestimator = reestimatorFor(request.obeyFutility ? test.obeyingFutility() : test);
  const size = request.nextStageSize ?? chooseSize(reestimator, interim, endpoint.unit === 'information');
  const powerOf = (at: number): number | undefined =>
    stage > 0 ? reestimator.conditionalPower(interim, at) : undefined;
  const whole = wholeStage(size, reestimator.cap(interim), endpoint);
  const remainingSize = size / reestimator.portions[stage];

  warnings.push(...assumptionWarnings(request, endpoint, trend));
  if (
    stage > 0 &&
    !test.binding &&
    test.shares.some((_, k) => k >= stage && test.futilityBound(k) !== undefined)
  ) {
    const obeying = reestimatorFor(test.obeyingFutility()).conditionalPower(interim, size);
    warnings.push(...ignoredFutilityPowerWarnings(powerOf(size) ?? 0, obeying));
  }
  if (request.targetPower !== undefined)
    warnings.push(...lowPowerWarnings(request.targetPower, 'targetPower'));
  if (!nuisance) warnings.push(...varianceWarnings(stages, endpoint));
  if (request.nextStageSize === undefined) warnings.push(...limitWarnings(reestimator, interim, size));
  const exact = endpoint.degrees !== undefined && size >= smallestStage(endpoint);
  if (endpoint.unit !== 'information' && !exact && request.combination)
    warnings.push(...smallStageWarnings('The next stage', size, endpoint));
  return {
    nextStageSize: size,
    conditionalPower: powerOf(size),
    conditionalRejection: stage > 0 ? test.conditionalPower(stage, score, 0) : undefined,
    remainingSize,
    totalSize: usedSize && usedSize + remainingSize,
    rounded: whole && { ...whole, conditionalPower: powerOf(whole.nextStageSize) },
    zone: rule.rule === 'promising-zone' ? reestimator.zone(interim) : undefined,
    plannedConditionalPower: plannedSize && usedSize && powerOf(reestimator.stageOf(plannedSize, interim)),
    assumed: { effect, ...endpointAnalysis(spec).nuisance?.assumed },
    warnings,
  };
}
