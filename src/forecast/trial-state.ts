// A trial at its cutoff, from counts or from rows, with what has been fitted to it.
import type { Warning } from '../../schemas/common.ts';
import type { FittedModel, Forecast } from '../../schemas/forecast/forecast.ts';
import { noAnswer, type Refusal } from '../refusal.ts';
import type { RiskGroup } from './future-counts.ts';
import type { Incidence } from './time-grid.ts';

export interface EventFit {
  /** One for each draw. */
  incidences: Incidence[];
  groups: RiskGroup[];
  events: FittedModel;
  dropout: FittedModel;
}

/** Dates are days since 1970. */
export interface TrialState {
  firstEntry: number;
  cutoff: number;
  soFar: Forecast['soFar'];
  /** From rows: the date of each entry and of each event, in order. */
  entryDates?: Float64Array;
  eventDates?: Float64Array;
  /** From counts, once accrual is complete. */
  lastEntry?: number;
  eventFit?: EventFit;
  warnings: Warning[];
}

/** The events so far, or the subjects whose response is known. Counts take the entries as steady. */
export function reachedIn(
  { soFar, firstEntry, lastEntry, cutoff, entryDates }: TrialState,
  responseDays: number,
): number {
  if (soFar.events !== undefined) return soFar.events;
  const latest = cutoff - responseDays;
  if (entryDates) return entryDates.findLastIndex((date) => date <= latest) + 1;
  const share = (latest - firstEntry + 1) / ((lastEntry ?? cutoff) - firstEntry + 1);
  return Math.floor(soFar.subjects * Math.min(1, Math.max(0, share)));
}

export const NO_DROPOUT: FittedModel = {
  model: 'none',
  why: 'No dropout has been seen, so none is forecast.',
};

export function nothingToFit(pointer: string): Refusal {
  return noAnswer(
    pointer,
    'There are no events yet, and the design gives no hazard that agrees with that, so nothing can be fitted. Check how events are coded and designTimeUnit, or ask again after the first events.',
  );
}
