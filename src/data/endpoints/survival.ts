// Rows with a time and whether it ended in an event.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { Roles } from '../subjects/roles.ts';
import { type ColumnPosition, namedColumns } from '../subjects/sheet.ts';
import { survivalStatistics, usesCox } from '../survival-looks.ts';
import type { EndpointRows } from './entry.ts';

function survivalColumns(roles: Roles, query: RowQuery): ColumnPosition[] {
  const time = roles.required('time');
  const status = roles.status(time === roles.find('AVAL'));
  const countsDays = query.cutoffs !== undefined && time === roles.find('AVAL');
  const needsUnit = countsDays && query.timeUnit === undefined;
  return [
    ['time', time],
    [status.role, status.position],
    ['end', countsDays && query.firstDay === undefined ? roles.find('ADT') : undefined],
    ['unit', needsUnit ? roles.find('AVALU') : undefined],
    ['description', needsUnit && roles.find('AVALU') === undefined ? roles.find('PARAM') : undefined],
    ...namedColumns(roles, 'stratum', 'strata', query.strata),
    ...namedColumns(roles, 'covariate', 'covariates', query.covariates),
  ];
}

export function survivalRows(): EndpointRows {
  return {
    parameters: [
      'strata',
      'covariates',
      'factors',
      'model',
      'timeColumn',
      'eventColumn',
      'censorColumn',
      'timeUnit',
      'firstDay',
      'eventValues',
    ],
    columns: survivalColumns,
    statistics: survivalStatistics,
    method: (query) => (usesCox(query) ? 'cox' : 'log-rank'),
  };
}
