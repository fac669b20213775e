// Whether a file's times can be in the design's unit, which matters to a test that names a time.
import type { Warning } from '../../schemas/common.ts';
import type { SurvivalTest } from '../../schemas/design/survival-fields.ts';
import { kaplanMeier } from '../analysis/statistics/kaplan-meier.ts';
import type { SurvivalData } from '../analysis/statistics/log-rank.ts';
import { TimeOrder } from '../analysis/statistics/time-order.ts';
import type { PooledSurvival } from '../endpoints/endpoint.ts';
import { curveTestOf } from '../endpoints/survival/weights.ts';
import { quoted } from '../refusal.ts';

/** Events that come this many times as late as planned, or as early, suggest another unit. A month is 4.3 weeks. */
const SUSPECT_FACTOR = 3;

/** Compares both arms' curve, at its middle event time and give or take two standard errors, with the design's. */
export function timeScaleWarnings(
  data: SurvivalData,
  test: SurvivalTest | undefined,
  planned: PooledSurvival | undefined,
): Warning[] {
  const named = test?.name === 'magirr-burman' ? test.delay : curveTestOf(test)?.time;
  if (named === undefined || !planned) return [];
  const subjects = data.time.length;
  const order = new TimeOrder(subjects).sort(data.time, 0, subjects);
  const { steps } = kaplanMeier({ ...data, treated: new Uint8Array(subjects) }, order, 0);
  const middle = Math.floor((steps.length - 1) / 2);
  const { time, survival, variance } = steps[middle];
  const noise = 2 * Math.sqrt(variance);
  // Where times are tied, the curve passes through every value of its step.
  const late = planned.survival(time / SUSPECT_FACTOR) < survival - noise;
  const early = planned.survival(time * SUSPECT_FACTOR) > (steps[middle - 1]?.survival ?? 1) + noise;
  if (!late && !early) return [];
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const message = `${percent(survival)} are without the event at time ${quoted(time)}, where the design expects ${percent(planned.survival(time))}. The test’s time of ${named} was read in the unit of the file, so check that the file has the design’s unit.`;
  return [{ code: 'check-time-unit', message }];
}
