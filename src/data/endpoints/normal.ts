// Rows with a measured response.

import type { MeanRatioEndpoint, NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import { onLogScale } from '../../endpoints/mean-ratio.ts';
import { isAdjusted } from '../models/adjustment.ts';
import { ancova } from '../models/means.ts';
import { type ResponseKind, responseColumns, responseStatistics } from '../response-looks.ts';
import { readMeasurements } from '../subjects/cohort.ts';
import { cellFault } from '../values/column.ts';
import type { EndpointRows } from './entry.ts';

const MEASUREMENTS: ResponseKind = {
  read: readMeasurements,
  fewestInArm: 2,
  summaryOf: (moments) => moments,
};

const LOGARITHMS: ResponseKind = {
  ...MEASUREMENTS,
  read(column, cohort): Float64Array {
    const values = readMeasurements(column, cohort);
    const wrong = values.findIndex((value) => value <= 0);
    if (wrong < 0) return values.map(Math.log);
    const reason =
      ', but a ratio of means takes logarithms, so every response must be above 0. Send them as measured.';
    throw cellFault(column, cohort.selection.rows[wrong], 'responseColumn', reason);
  },
};

export function normalRows(spec: NormalEndpoint, measured = MEASUREMENTS): EndpointRows {
  const kind: ResponseKind = { ...measured, adjustment: (scale) => ancova(spec, scale) };
  return {
    parameters: ['responseColumn', 'responseDays', 'strata', 'covariates', 'factors'],
    columns: responseColumns,
    statistics: (cohort, context, query, cutoffs) =>
      responseStatistics(kind, cohort, context, query, cutoffs),
    method: (query) => (isAdjusted(query) ? 'ancova' : 'means'),
  };
}

export function meanRatioRows(spec: MeanRatioEndpoint): EndpointRows {
  return normalRows(onLogScale(spec), LOGARITHMS);
}
