// The analysis of a redesigned trial: the new design decides, and inference is for the whole trial.
import type { RedesignedAnalysis, RedesignRequest } from '../../../schemas/adaptive/redesign.ts';
import type { Warning } from '../../../schemas/common.ts';
import { checkStatistics } from '../../analysis/analyse.ts';
import { type AnalysisHistory, historyOf } from '../../analysis/history.ts';
import { checkGrowth, checkNoLookAfterStop, historyWarnings } from '../../analysis/history-checks.ts';
import { wholeTrial } from '../../analysis/inference/inference.ts';
import { stagewiseOrdering, thetaAt } from '../../analysis/inference/stagewise.ts';
import { lookStatisticOf } from '../../analysis/statistics/forms.ts';
import { type LookStatistic, waldStatistic } from '../../analysis/statistics/look-statistic.ts';
import { type BoundScales, informationAt } from '../../design/bounds/scales.ts';
import { fractionOf } from '../../design/monitoring/observed-timing.ts';
import { type MonitoredDesign, scalesOf } from '../../design/stored.ts';
import { last } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { noAnswer, under } from '../../refusal.ts';
import { backwardImageOrdering } from './backward-image.ts';
import { withNuisance } from './remaining.ts';

type Sent = Pick<RedesignRequest, 'looks' | 'fractionBy' | 'nuisance'>;

/** A z or a p brings no variance of its own, so it takes that of `nuisance` in place of the planned one. */
function statisticsOf(design: MonitoredDesign, { looks, fractionBy, nuisance }: Sent): LookStatistic[] {
  const planned = { spec: design.spec.endpoint, scales: scalesOf(design) };
  const revised = nuisance ? withNuisance(planned.spec, planned.scales, nuisance) : planned;
  return looks.map((look, k) => {
    const { spec, scales } = (look.z ?? look.p) === undefined ? planned : revised;
    return lookStatisticOf({ spec, endpoint: scales.endpoint, fractionBy }, scales, look, `/looks/${k}`);
  });
}

function checkedHistory(
  design: MonitoredDesign,
  statistics: readonly LookStatistic[],
  final: boolean,
): AnalysisHistory {
  checkStatistics(statistics);
  checkGrowth(statistics);
  const history = historyOf(design, statistics, final);
  checkNoLookAfterStop(history);
  return history;
}

export function historyBefore(design: MonitoredDesign, sent: Sent): AnalysisHistory {
  return checkedHistory(design, statisticsOf(design, sent), false);
}

/** Looks at all data as looks at what came after the redesign: the score and the information both add up. */
function increments(before: AnalysisHistory, remaining: MonitoredDesign, sent: Sent): LookStatistic[] {
  const { scales } = before.monitoring;
  const interim = last(before.looks);
  return statisticsOf(before.design, sent).map(({ z, standardError, progress, warnings }, k) => {
    const fraction = fractionOf(progress, scales, `/looks/${k}`);
    const added = fraction - interim.fraction;
    if (!(added > 0))
      throw noAnswer(
        `/looks/${k}`,
        'includesEarlier is true, but this look holds no more than the one at which the trial was redesigned.',
      );
    const own = (z * Math.sqrt(fraction) - interim.z * Math.sqrt(interim.fraction)) / Math.sqrt(added);
    const error = standardError * Math.sqrt(fraction / added);
    // With a new variance, the two designs differ in the information that one subject gives.
    const whole = (of: BoundScales): number =>
      progress.information === undefined ? of.maxSize : informationAt(of, 1);
    const reached = (added * whole(scales)) / whole(scalesOf(remaining));
    const statistic = waldStatistic(scales.endpoint.scale, own * error, error);
    return {
      ...statistic,
      progress: { fraction: reached, spendingTime: progress.spendingTime },
      shown: {},
      warnings,
    };
  });
}

function inferenceOf(before: AnalysisHistory, after: AnalysisHistory): RedesignedAnalysis['inference'] {
  const { scale } = before.monitoring.scales.endpoint;
  const { alpha } = before.design.spec;
  const parts = [before, after].map(({ looks, statistics }) => {
    const { z, fraction, effect } = last(looks);
    const { standardError } = last(statistics);
    return {
      z,
      theta: scale.toTheta(effect),
      information: standardError ** -2,
      driftPerTheta: 1 / (standardError * Math.sqrt(fraction)),
    };
  });
  const [first, second] = parts;
  const own = stagewiseOrdering(after.counted, after.looks.length - 1, second.z);
  const ratio = second.driftPerTheta / first.driftPerTheta;
  const ordering = backwardImageOrdering(wholeTrial(before), before.looks.length, first.z, (drift) =>
    own(drift * ratio),
  );
  const information = first.information + second.information;
  const pooled = (first.theta * first.information + second.theta * second.information) / information;
  const effectAt = (deviate: number): number =>
    scale.toEffect(
      thetaAt(
        (theta) => ordering(theta * first.driftPerTheta),
        deviate,
        pooled * Math.sqrt(information),
        information,
      ),
    );
  const limits = [effectAt(-upperQuantile(alpha)), effectAt(upperQuantile(alpha))];
  const { above } = ordering(0);
  return {
    p: Math.min(above, last(after.looks).decision === 'stop-efficacy' ? alpha : 1),
    level: 1 - 2 * alpha,
    lower: Math.min(...limits),
    upper: Math.max(...limits),
    medianUnbiased: effectAt(0),
    mle: scale.toEffect(pooled),
  };
}

/** Adds to `warnings`. */
export function analyseRedesigned(
  before: AnalysisHistory,
  remaining: MonitoredDesign,
  { newData, fractionBy, nuisance }: RedesignRequest,
  warnings: Warning[],
): RedesignedAnalysis | undefined {
  if (!newData) return undefined;
  const sent = { looks: newData.looks, fractionBy };
  const after = under('/newData', () =>
    checkedHistory(
      remaining,
      newData.includesEarlier
        ? increments(before, remaining, { ...sent, nuisance })
        : statisticsOf(remaining, sent),
      newData.final,
    ),
  );
  warnings.push(
    ...historyWarnings(after).map(({ code, message }) => ({ code, message: `In the new data: ${message}` })),
  );
  const { decision } = last(after.looks);
  const inference = decision === 'continue' ? undefined : inferenceOf(before, after);
  if (inference && decision !== 'stop-efficacy' && inference.p <= before.design.spec.alpha) {
    const message =
      'The p-value is at most alpha, yet the null is not rejected: the trial as it was run spent less than its conditional error.';
    warnings.push({ code: 'p-below-alpha', message });
  }
  const looks = after.looks.map(({ look, fraction, z, effect, efficacy, futility, decision }) => ({
    look,
    fraction,
    z,
    effect,
    efficacy: efficacy?.z ?? null,
    futility: futility?.z ?? null,
    decision,
  }));
  return { decision, looks, inference };
}
