// Rows with a response that is an event or not.

import { type ResponseKind, responseColumns, responseStatistics } from '../response-looks.ts';
import { readEvents } from '../values/flags.ts';
import type { EndpointRows } from './entry.ts';

const EVENTS: ResponseKind = {
  read: (column, { selection, sheet }, query) =>
    readEvents(column, selection.rows, query.eventValues, sheet.warnings),
  fewestInArm: 1,
  summaryOf: ({ n, mean }) => ({ n, events: Math.round(n * mean) }),
};

export function binaryRows(): EndpointRows {
  return {
    parameters: ['responseColumn', 'responseDays', 'eventValues'],
    columns: responseColumns,
    statistics: (cohort, context, query, cutoffs) =>
      responseStatistics(EVENTS, cohort, context, query, cutoffs),
    method: () => 'rates',
  };
}
