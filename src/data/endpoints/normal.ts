// Rows with a measured response.

import { type ResponseKind, responseColumns, responseStatistics } from '../response-looks.ts';
import { readMeasurements } from '../subjects/cohort.ts';
import type { EndpointRows } from './entry.ts';

const MEASUREMENTS: ResponseKind = {
  read: readMeasurements,
  fewestInArm: 2,
  summaryOf: (moments) => moments,
};

export function normalRows(): EndpointRows {
  return {
    parameters: ['responseColumn', 'responseDays'],
    columns: responseColumns,
    statistics: (cohort, context, query, cutoffs) =>
      responseStatistics(MEASUREMENTS, cohort, context, query, cutoffs),
    method: () => 'means',
  };
}
