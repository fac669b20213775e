// Blinded subject rows, read and fitted. No column of arms is opened.
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { ForecastQuery } from '../../schemas/forecast/forecast.ts';
import { followUpColumns } from '../data/endpoints/survival.ts';
import { rowWarnings } from '../data/row-report.ts';
import { cohortOf } from '../data/subjects/cohort.ts';
import { eventsOf, followUpOf } from '../data/subjects/follow-up.ts';
import { readSheet, selectionColumns } from '../data/subjects/sheet.ts';
import { isoDate } from '../data/values/date-text.ts';
import { invalid, repointed } from '../refusal.ts';
import { stateOfEntries, stateOfRows } from './fit-rows.ts';
import type { ForecastPlan } from './plan.ts';
import { checkElapsed, dayOf } from './read-counts.ts';
import type { TrialState } from './trial-state.ts';

const FOR_EVENTS = [
  'contactDays',
  'timeColumn',
  'endColumn',
  'eventColumn',
  'censorColumn',
  'eventValues',
  'timeUnit',
  'firstDay',
] as const;

export function stateOfFile(
  bytes: Uint8Array,
  given: ForecastQuery,
  { unit, belief }: ForecastPlan,
): TrialState {
  if (given.cutoff === undefined) {
    throw invalid(
      '/cutoff',
      'cutoff is missing. Give the date up to which the rows are complete, as ?cutoff=2024-03-31.',
    );
  }
  const stray = FOR_EVENTS.find((field) => unit !== 'events' && given[field] !== undefined);
  if (stray)
    throw invalid(
      `/${stray}`,
      `${stray} does not apply to a design sized in subjects, which needs only the dates of entry.`,
    );
  const cutoff = dayOf('cutoff', given.cutoff);
  // The delay of a response is added to the forecast, not to the entries.
  const query: RowQuery = { ...given, cutoffs: [isoDate(cutoff)], responseDays: undefined };
  const sheet = readSheet(bytes, query, (roles) => [
    ['subject', roles.optional('subject')],
    ['entry', roles.required('entry')],
    ...selectionColumns(roles, query),
    ['description', roles.find('PARAM')],
    ...(unit === 'events' ? followUpColumns(roles, query) : []),
  ]);
  const cohort = repointed(
    (pointer) => (pointer.startsWith('/cutoffs') ? '/cutoff' : pointer),
    () => cohortOf(sheet, query, [cutoff], true),
  );
  const { entry } = cohort;
  checkElapsed(
    entry.reduce((a, b) => Math.min(a, b)),
    cutoff,
  );
  let state: TrialState;
  if (unit === 'events') {
    const { days, firstDay } = followUpOf(cohort, query);
    const subjects = {
      entry,
      days: days.map((time) => Math.max(0, time - firstDay)),
      event: eventsOf(cohort, query),
    };
    state = stateOfRows(subjects, cutoff, belief, given.contactDays);
  } else state = stateOfEntries(entry, cutoff);
  return { ...state, warnings: [...rowWarnings(cohort, 1, query), ...state.warnings] };
}
