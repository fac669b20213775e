// Rows with a measured response.

import type { NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import { isAdjusted } from '../models/adjustment.ts';
import { ancova } from '../models/means.ts';
import { type ResponseKind, responseColumns, responseStatistics } from '../response-looks.ts';
import { readMeasurements } from '../subjects/cohort.ts';
import type { EndpointRows } from './entry.ts';

const MEASUREMENTS: ResponseKind = {
  read: readMeasurements,
  fewestInArm: 2,
  summaryOf: (moments) => moments,
};

export function normalRows(spec: NormalEndpoint): EndpointRows {
  const kind: ResponseKind = { ...MEASUREMENTS, adjustment: (scale) => ancova(spec, scale) };
  return {
    parameters: ['responseColumn', 'responseDays', 'strata', 'covariates', 'factors'],
    columns: responseColumns,
    statistics: (cohort, context, query, cutoffs) =>
      responseStatistics(kind, cohort, context, query, cutoffs),
    method: (query) => (isAdjusted(query) ? 'ancova' : 'means'),
  };
}
