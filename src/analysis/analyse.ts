// The answer to "where does the trial stand?", from the evidence of every look so far.
import type { Analysis } from '../../schemas/analysis/analysis.ts';
import type { AnalysisOptions, AnalysisRequest } from '../../schemas/analysis/analysis-request.ts';
import { type MonitoredDesign, scalesOf } from '../design/stored.ts';
import { last } from '../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../refusal.ts';
import { courseOf } from './history.ts';
import { checkGrowth, checkNoLookAfterStop, courseWarnings, mustStop } from './history-checks.ts';
import { checkEffects, outlookOf } from './inference/conditional-power.ts';
import { intervalWarnings, thresholdWarnings } from './inference/futility-warnings.ts';
import { inferenceOf } from './inference/inference.ts';
import { analyseOverrun } from './overrun.ts';
import { evidenceOf } from './statistics/forms.ts';
import type { Evidence } from './statistics/look-statistic.ts';

/** A larger statistic is a mistake in the units. */
const LARGEST_Z = 1000;

export function checkStatistics(evidence: readonly Evidence[]): void {
  const k = evidence.findIndex(({ z, t }) => !(Math.abs(z) <= LARGEST_Z && Math.abs(t ?? 0) <= 1e9));
  if (k < 0) return;
  throw noAnswer(
    `/looks/${k}`,
    `The estimate at look ${k + 1} is ${quoted(evidence[k].t ?? evidence[k].z)} standard errors from the null, and the limit is ${LARGEST_Z}. Check that it and its variability are in the same units.`,
  );
}

export function analyseEvidence(
  design: MonitoredDesign,
  evidence: readonly Evidence[],
  options: AnalysisOptions,
): Analysis {
  if (options.overrun && evidence.length < 2) {
    throw invalid(
      '/overrun',
      'overrun needs two looks or more: the one that stopped the trial, then all the data.',
    );
  }
  checkEffects(scalesOf(design).endpoint.scale, options);
  checkStatistics(evidence);
  checkGrowth(evidence);
  const course = courseOf(design, options.overrun ? evidence.slice(0, -1) : evidence, options.final);
  checkNoLookAfterStop(course);
  if (options.overrun) return analyseOverrun(course, last(evidence), options);

  const { looks } = course;
  const { decision } = last(looks);
  const warnings = [...courseWarnings(course), ...thresholdWarnings(course)];
  const canGoOn = !mustStop(course, last(looks));
  if (canGoOn && !course.later) {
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
  const inference = decision === 'continue' ? undefined : inferenceOf(course, options.secondary, warnings);
  if (inference) warnings.push(...intervalWarnings(course, inference));
  const { attainedAlpha, attainedPower } = course.monitoring.answer;
  return {
    decision,
    looks,
    ...(canGoOn ? outlookOf(course, options) : {}),
    inference,
    attainedAlpha,
    attainedPower,
    warnings,
  };
}

export function analyse(design: MonitoredDesign, request: AnalysisRequest): Analysis {
  const scales = scalesOf(design);
  const reading = { spec: design.spec.endpoint, endpoint: scales.endpoint, fractionBy: request.fractionBy };
  const evidence = request.looks.map((look, k) => evidenceOf(reading, scales, look, `/looks/${k}`));
  return analyseEvidence(design, evidence, request);
}
