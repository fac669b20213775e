// When the looks of a running trial will fall, and the bounds expected there.
import type { Warning } from '../../schemas/common.ts';
import type { Forecast, ForecastOptions } from '../../schemas/forecast/forecast.ts';
import { isoDate } from '../data/values/date-text.ts';
import { quoted } from '../refusal.ts';
import { hasPaused } from './accrual.ts';
import { type BoundsAt, expectedBounds } from './expected-bounds.ts';
import { type DesignToForecast, type ForecastPlan, targetsOf } from './plan.ts';
import { predict } from './predict.ts';
import { reachedIn, type TrialState } from './trial-state.ts';

const USUAL_LEVEL = 0.9;

/** The subjects who will have entered in the end. A `lastEntry` long ago says that accrual closed short of the design's. */
function totalOf(
  { unit, subjects }: ForecastPlan,
  { soFar, firstEntry, lastEntry, cutoff }: TrialState,
  options: ForecastOptions,
): { subjects: number; warnings: Warning[] } {
  const complete = (reason: string): ReturnType<typeof totalOf> => {
    const message = `${reason}, so the ${soFar.subjects} so far are taken as all. Send the planned total as subjects.`;
    return { subjects: soFar.subjects, warnings: [{ code: 'accrual-assumed-complete', message }] };
  };
  if (subjects === undefined) {
    return lastEntry === undefined
      ? complete('The design does not say how many subjects will enter')
      : { subjects: soFar.subjects, warnings: [] };
  }
  const gap = cutoff - (lastEntry ?? cutoff);
  const closedShort =
    unit === 'events' &&
    options.subjects === undefined &&
    soFar.subjects < subjects &&
    hasPaused(soFar.subjects, cutoff - firstEntry + 1, gap);
  return closedShort
    ? complete(`The design has ${subjects} subjects, but nobody has entered for ${gap} days`)
    : { subjects, warnings: [] };
}

/** Data from before a recorded look may rightly have less. */
function recordWarnings(
  { issued = [] }: DesignToForecast,
  { unit }: ForecastPlan,
  state: TrialState,
): Warning[] {
  const count = state.soFar.events ?? state.soFar.subjects;
  const k = issued.findLastIndex(({ date }) => date === undefined || date <= isoDate(state.cutoff));
  const recorded = issued[k]?.[unit] ?? 0;
  if (count >= Math.floor(recorded)) return [];
  const message = `There are ${count} ${unit === 'events' ? 'events' : 'subjects'} so far, but look ${k + 1} of the record has ${quoted(recorded)}. Send all the data since the first entry, from both arms.`;
  return [{ code: 'counts-fall', message }];
}

export function forecastOf(
  design: DesignToForecast,
  plan: ForecastPlan,
  state: TrialState,
  options: ForecastOptions,
  boundsAt: BoundsAt,
): Forecast {
  const { level = USUAL_LEVEL, responseDays = 0 } = options;
  const reached = reachedIn(state, responseDays);
  const targets = targetsOf(design, plan, options, reached);
  const { subjects, warnings } = totalOf(plan, state, options);
  const forecast = predict(state, plan.belief, { targets, subjects, level, responseDays });
  const bounds = expectedBounds(design, plan, targets, reached, boundsAt);
  return {
    ...forecast,
    targets: forecast.targets.map((target, i) => ({ ...target, ...bounds.get(targets[i]) })),
    warnings: [...recordWarnings(design, plan, state), ...forecast.warnings, ...warnings],
  };
}
