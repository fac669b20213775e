// Rows with a response that is an event or not.

import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { logisticRates, rateMethod, stratifiedRates } from '../models/rates.ts';
import { type ResponseKind, responseColumns, responseStatistics } from '../response-looks.ts';
import { readEvents } from '../values/flags.ts';
import type { EndpointRows } from './entry.ts';

const EVENTS: ResponseKind = {
  read: (column, { selection, sheet }, query) =>
    readEvents(column, selection.rows, query.eventValues, sheet.warnings),
  fewestInArm: 1,
  summaryOf: ({ n, mean }) => ({ n, events: Math.round(n * mean) }),
};

export function binaryRows(spec: BinaryEndpoint): EndpointRows {
  const kind: ResponseKind = {
    ...EVENTS,
    adjustment: (scale, query) =>
      (rateMethod(spec, scale, query) === 'logistic' ? logisticRates : stratifiedRates)(spec, scale),
  };
  return {
    parameters: ['responseColumn', 'responseDays', 'eventValues', 'strata', 'covariates', 'factors', 'model'],
    models: ['logistic'],
    columns: responseColumns,
    statistics: (cohort, context, query, cutoffs) =>
      responseStatistics(kind, cohort, context, query, cutoffs),
    method: (query) => rateMethod(spec, endpointOf(spec).scale, query),
  };
}
