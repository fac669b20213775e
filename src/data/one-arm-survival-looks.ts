// The one-sample log-rank test at each cutoff.
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { SurvivalEndpoint } from '../../schemas/design/endpoints.ts';
import { oneSampleLogRank } from '../analysis/statistics/one-sample-log-rank.ts';
import type { EffectScale } from '../endpoints/endpoint.ts';
import { CONTROL_FIELDS } from '../endpoints/survival/normalise.ts';
import { referenceCurve } from '../endpoints/survival/one-arm.ts';
import { sum } from '../numerics/arrays.ts';
import { noAnswer } from '../refusal.ts';
import type { RowLook } from './endpoints/entry.ts';
import type { Cohort } from './subjects/cohort.ts';
import { byStratum, cutAt, inOwnUnit } from './subjects/cut.ts';
import { eventsOf, followUpOf } from './subjects/follow-up.ts';
import { survivalCurves } from './survival-curves.ts';

export function oneArmSurvivalStatistics(
  spec: SurvivalEndpoint,
  scale: EffectScale,
  cohort: Cohort,
  query: RowQuery,
  cutoffs: readonly number[],
): RowLook[] {
  if (CONTROL_FIELDS.every((field) => spec[field] === undefined)) {
    throw noAnswer(
      '',
      'Rows of one arm are compared with the reference distribution, and this design states none. Send events and expectedEvents as JSON, or use a design with controlMedian and accrual.',
    );
  }
  const { cumulative } = referenceCurve(spec);
  const { entry, treated } = cohort;
  const stratum = new Float64Array(entry.length);
  const subjects = { ...followUpOf(cohort, query), entry, treated, event: eventsOf(cohort, query), stratum };
  const order = byStratum(stratum);
  return cutoffs.map((cutoff, k) => {
    const cut = cutAt(subjects, order, cutoff);
    const { time, event } = inOwnUnit(cut, subjects.unit);
    const [events, expected] = [sum(event), sum(time.map((followed) => cumulative(followed)))];
    if (!(events > 0 && expected > 0)) {
      throw noAnswer(
        `/looks/${k}`,
        `Look ${k + 1} has ${events > 0 ? 'no time in which the reference expects an event' : 'no events'}, so there is nothing to test. Leave its cutoff out, or check the times and how events are coded.`,
      );
    }
    const look = oneSampleLogRank(scale, events, expected);
    const sampleSize = time.length;
    const curves = k === cutoffs.length - 1 ? survivalCurves(cut, subjects.unit) : undefined;
    return { ...look, curves, shown: { ...look.shown, sampleSize, treatment: { n: sampleSize, events } } };
  });
}
