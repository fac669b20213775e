// A trial's counts so far, checked and fitted.
import type { ForecastRequest } from '../../schemas/forecast/forecast.ts';
import { isoDate } from '../data/values/date-text.ts';
import { readCutoffs } from '../data/values/dates.ts';
import { invalid, Refusal } from '../refusal.ts';
import { fitCounts } from './fit-counts.ts';
import type { ForecastPlan } from './plan.ts';
import { HORIZON_DAYS } from './time-grid.ts';
import type { TrialState } from './trial-state.ts';

export function dayOf(field: string, text: string): number {
  try {
    return readCutoffs({ cutoffs: [text] })[0];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw invalid(
      `/${field}`,
      `${field} is ${JSON.stringify(text)}, but it must be a date such as 2024-03-31.`,
    );
  }
}

export function checkElapsed(firstEntry: number, cutoff: number): void {
  if (cutoff >= firstEntry && cutoff - firstEntry < HORIZON_DAYS / 2) return;
  throw invalid(
    '/cutoff',
    `cutoff is ${isoDate(cutoff)}, but it must lie within 25 years after the first entry, ${isoDate(firstEntry)}.`,
  );
}

export function stateOfCounts(
  request: ForecastRequest,
  { unit, subjects, belief }: ForecastPlan,
): TrialState {
  const { soFar } = request;
  const [firstEntry, cutoff] = [dayOf('firstEntry', request.firstEntry), dayOf('cutoff', request.cutoff)];
  checkElapsed(firstEntry, cutoff);
  const lastEntry = request.lastEntry === undefined ? undefined : dayOf('lastEntry', request.lastEntry);
  if (lastEntry !== undefined && (lastEntry < firstEntry || lastEntry > cutoff)) {
    throw invalid(
      '/lastEntry',
      `lastEntry is ${request.lastEntry}, but it must lie between firstEntry and cutoff.`,
    );
  }
  const state = { firstEntry, lastEntry, cutoff, soFar, warnings: [] };
  const { events, dropouts = 0 } = soFar;
  if (unit === 'sampleSize') {
    const stray = (['events', 'dropouts'] as const).find((field) => soFar[field] !== undefined);
    if (stray)
      throw invalid(
        `/soFar/${stray}`,
        `${stray} does not apply to a design sized in subjects. Count only those who will have a response.`,
      );
    return state;
  }
  if (events === undefined)
    throw invalid('/soFar/events', 'events is missing. Give the events so far, in both arms together.');
  if (events + dropouts > soFar.subjects) {
    throw invalid(
      '/soFar',
      `${events} events and ${dropouts} dropouts are more than the ${soFar.subjects} subjects entered.`,
    );
  }
  if (lastEntry === undefined && soFar.subjects >= (subjects ?? 0)) {
    throw invalid(
      '/lastEntry',
      'lastEntry is missing. Give it if accrual is complete, and otherwise give the planned total as subjects.',
    );
  }
  const trial = {
    soFar: { ...soFar, events },
    elapsed: cutoff - firstEntry + 1,
    accrualDays: (lastEntry ?? cutoff) - firstEntry + 1,
  };
  const { fit, warnings } = fitCounts(trial, belief);
  return { ...state, eventFit: fit, warnings };
}
