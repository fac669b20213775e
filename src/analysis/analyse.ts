// The answer to "where does the trial stand?", from the statistic of every look so far.

import type { Analysis, Inference } from '../../schemas/analysis/analysis.ts';
import type { AnalysisOptions, AnalysisRequest } from '../../schemas/analysis/analysis-request.ts';
import { type MonitoredDesign, scalesOf } from '../design/stored.ts';
import { last } from '../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../refusal.ts';
import { historyOf } from './history.ts';
import { checkGrowth, checkNoLookAfterStop, historyWarnings, mustStop } from './history-checks.ts';
import { checkEffects, powerAheadOf } from './inference/conditional-power.ts';
import { intervalWarnings, thresholdWarnings } from './inference/futility-warnings.ts';
import { inferenceOf } from './inference/inference.ts';
import { analyseOverrun } from './overrun.ts';
import { checkOwnOptions, hasOneEffect, ownInformationWarnings, weightedInference } from './own-test.ts';
import { lookStatisticOf } from './statistics/forms.ts';
import { LARGEST_Z, type LookStatistic } from './statistics/look-statistic.ts';

export function checkStatistics(statistics: readonly LookStatistic[]): void {
  const k = statistics.findIndex(({ z, t }) => !(Math.abs(z) <= LARGEST_Z && Math.abs(t ?? 0) <= 1e9));
  if (k < 0) return;
  throw noAnswer(
    `/looks/${k}`,
    `The estimate at look ${k + 1} is ${quoted(statistics[k].t ?? statistics[k].z)} standard errors from the null, and the limit is ${LARGEST_Z}. Check that it and its variability are in the same units.`,
  );
}

export function analyseStatistics(
  design: MonitoredDesign,
  statistics: readonly LookStatistic[],
  options: AnalysisOptions,
): Analysis {
  if (options.overrun && statistics.length < 2) {
    throw invalid(
      '/overrun',
      'overrun needs two looks or more: the one that stopped the trial, then all the data.',
    );
  }
  const { endpoint } = scalesOf(design);
  const planned = Math.max(design.looks.length, statistics.length);
  checkEffects(endpoint.scale, options);
  checkOwnOptions(endpoint, planned, options);
  checkStatistics(statistics);
  checkGrowth(statistics);
  const history = historyOf(design, options.overrun ? statistics.slice(0, -1) : statistics, options.final);
  checkNoLookAfterStop(history);
  if (options.overrun) return analyseOverrun(history, last(statistics), options);

  const { looks } = history;
  const { decision } = last(looks);
  const warnings = [
    ...historyWarnings(history),
    ...thresholdWarnings(history),
    ...ownInformationWarnings(history),
  ];
  const canGoOn = !mustStop(history, last(looks));
  if (canGoOn && !history.later) {
    warnings.push({
      code: 'no-looks-remain',
      message:
        'No planned look with alpha to spend lies ahead, so there is no conditional or predictive power. If this look ends the trial, set final to true.',
    });
  }
  if (decision === 'continue' && options.secondary?.length) {
    warnings.push({
      code: 'secondary-not-used',
      message: 'Secondary endpoints are adjusted only on a stop.',
    });
  }
  const infer = (): Inference => inferenceOf(history, options, warnings);
  const instead = hasOneEffect(endpoint, planned) ? undefined : weightedInference(history, infer, warnings);
  const inference = decision === 'continue' || instead ? undefined : infer();
  if (inference) warnings.push(...intervalWarnings(history, inference));
  const { attainedAlpha, attainedPower } = history.monitoring.answer;
  return {
    decision,
    looks,
    ...(canGoOn ? powerAheadOf(history, options, warnings) : {}),
    inference,
    ...instead,
    attainedAlpha,
    attainedPower,
    warnings,
  };
}

export function statisticsOf(design: MonitoredDesign, request: AnalysisRequest): LookStatistic[] {
  const scales = scalesOf(design);
  const context = { spec: design.spec.endpoint, endpoint: scales.endpoint, fractionBy: request.fractionBy };
  return request.looks.map((look, k) => lookStatisticOf(context, scales, look, `/looks/${k}`));
}

export function analyse(design: MonitoredDesign, request: AnalysisRequest): Analysis {
  return analyseStatistics(design, statisticsOf(design, request), request);
}
