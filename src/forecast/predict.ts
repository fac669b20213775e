// From a fitted trial to the dates of its targets.
import type { Warning } from '../../schemas/common.ts';
import type { Forecast, ForecastTarget } from '../../schemas/forecast/forecast.ts';
import { isoDate } from '../data/values/date-text.ts';
import { last } from '../numerics/arrays.ts';
import { type AccrualFit, fitAccrual } from './accrual.ts';
import type { StartingBelief } from './belief.ts';
import { Arrival, futureEntries, futureEvents } from './future-counts.ts';
import type { TrialState } from './trial-state.ts';

export interface Question {
  /** Increasing counts of events if the state has a fit of them, and else of subjects with a response. */
  targets: readonly number[];
  subjects: number;
  level: number;
  responseDays: number;
}

/** A target with less than this chance of ever being reached gets a warning. */
const NEARLY_SURE = 0.99;

const BAND_POINTS = 24;
const OBSERVED_POINTS = 60;

/** A plot of a target that may never come ends after this many days. */
const LONGEST_BAND = 3650;

const COMPLETE = { model: 'none', why: 'Accrual is complete.' } as const;

function accrualOf(
  { soFar, firstEntry, lastEntry, cutoff, entryDates }: TrialState,
  belief: StartingBelief,
): AccrualFit {
  return fitAccrual(
    soFar.subjects,
    cutoff - firstEntry + 1,
    belief.accrual,
    entryDates?.map((date) => date - firstEntry),
    lastEntry === undefined ? undefined : lastEntry - firstEntry,
  );
}

function unreachableWarnings(targets: readonly ForecastTarget[], most: number): Warning[] {
  const doubtful = targets.find(({ chance }) => chance < NEARLY_SURE);
  if (!doubtful) return [];
  const { events, sampleSize, chance } = doubtful;
  const size = events ?? sampleSize ?? 0;
  const outlook =
    size > most
      ? `will never be reached: the subjects at risk and still to enter can bring the total to ${most} at most`
      : `may never be reached: on the present fit its chance is ${chance < 0.01 ? 'below 1' : Math.floor(100 * chance)}%`;
  const message = `The target of ${size} ${events ? 'events' : 'subjects'} ${outlook}. More subjects, or a final analysis at a smaller number, would be needed.`;
  return [{ code: 'target-may-not-be-reached', message }];
}

function observedCounts(
  dates: Float64Array | undefined,
  from: number,
  to: number,
  total: number,
): Forecast['observed'] {
  if (!dates)
    return [
      { date: isoDate(from), count: 0 },
      { date: isoDate(to), count: total },
    ];
  const days = new Set(
    Array.from({ length: OBSERVED_POINTS + 1 }, (_, i) =>
      Math.round(from + ((to - from) * i) / OBSERVED_POINTS),
    ),
  );
  let count = 0;
  return [...days].map((day) => {
    while (dates[count] <= day) count++;
    return { date: isoDate(day), count };
  });
}

export function predict(
  state: TrialState,
  belief: StartingBelief,
  { targets, subjects, level, responseDays }: Question,
): Forecast {
  const { cutoff, firstEntry, soFar, eventFit } = state;
  const toEnter = Math.max(0, (eventFit ? subjects : last(targets)) - soFar.subjects);
  const accrual = toEnter > 0 ? accrualOf(state, belief) : undefined;
  const counts = eventFit
    ? futureEvents(eventFit.incidences, eventFit.groups, {
        accrual,
        toEnter,
        followUpDays: belief.followUpDays,
      })
    : futureEntries(accrual ?? accrualOf(state, belief));
  const arrival = new Arrival(counts);
  const [reached, dates] = eventFit
    ? [soFar.events ?? 0, state.eventDates]
    : [soFar.subjects, state.entryDates];
  const chances = [0.5, (1 - level) / 2, (1 + level) / 2];
  const written = (day?: number): string | null =>
    day === undefined ? null : isoDate(Math.ceil(cutoff + day + responseDays));

  const days = targets.map((target) => {
    if (target > reached) return chances.map((chance) => arrival.dayWith(target - reached, chance));
    if (dates) return chances.map(() => dates[target - 1] - cutoff);
    // Counts show only that it lies between the first entry and the last; the median takes entries as steady.
    const end = (eventFit ? cutoff : (state.lastEntry ?? cutoff)) - cutoff;
    const start = firstEntry - cutoff;
    return [eventFit ? end : Math.round(start + ((end - start) * target) / reached), start, end];
  });
  const found = targets.map((target, i): ForecastTarget => {
    const [date, lower, upper] = days[i].map(written);
    const needed = Math.max(0, target - reached);
    return {
      [eventFit ? 'events' : 'sampleSize']: target,
      needed,
      date,
      lower,
      upper,
      chance: needed > 0 ? arrival.chanceBy(needed) : 1,
    };
  });

  const furthest = Math.max(
    1,
    ...days.map(([median, , upper]) => upper ?? Math.min(2 * (median ?? LONGEST_BAND), LONGEST_BAND)),
  );
  const steps = new Set(
    Array.from({ length: BAND_POINTS + 1 }, (_, i) => Math.round((furthest * i) / BAND_POINTS)),
  );
  const band = [...steps].map((day) => {
    const [count, lower, upper] = arrival
      .countsBy(day, chances)
      .map((more) => reached + (eventFit ? more : Math.min(more, toEnter)));
    return { date: isoDate(cutoff + day), count, lower, upper };
  });
  return {
    cutoff: isoDate(cutoff),
    level,
    subjects: soFar.subjects + toEnter,
    soFar,
    targets: found,
    fit: { accrual: accrual?.summary ?? COMPLETE, events: eventFit?.events, dropout: eventFit?.dropout },
    observed: observedCounts(dates, firstEntry, cutoff, reached),
    band,
    warnings: [
      ...state.warnings,
      ...(accrual?.warnings ?? []),
      ...unreachableWarnings(found, reached + counts.most),
    ],
  };
}
