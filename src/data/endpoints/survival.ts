// Rows with a time and whether it ended in an event.

import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { Roles } from '../subjects/roles.ts';
import { type ColumnPosition, modelColumns } from '../subjects/sheet.ts';
import { survivalStatistics, usesCox } from '../survival-looks.ts';
import type { EndpointRows } from './entry.ts';

/** Two dates in place of a time. */
function dateColumns(roles: Roles, query: RowQuery, end: number): ColumnPosition[] {
  const status = roles.status(end === roles.find('ADT'));
  return [
    ['entry', query.cutoffs ? undefined : roles.required('entry')],
    ['end', end],
    [status.role, status.position],
  ];
}

function timeColumns(roles: Roles, query: RowQuery, time: number): ColumnPosition[] {
  const status = roles.status(time === roles.find('AVAL'));
  const isAval = time === roles.find('AVAL');
  const countsDays = query.cutoffs !== undefined && isAval;
  return [
    ['time', time],
    [status.role, status.position],
    ['end', countsDays && query.firstDay === undefined ? roles.find('ADT') : undefined],
    ['unit', isAval && query.timeUnit === undefined ? roles.find('AVALU') : undefined],
  ];
}

/** The columns of each subject's follow-up and of how it ended. */
export function followUpColumns(roles: Roles, query: RowQuery): ColumnPosition[] {
  const time = query.endColumn === undefined ? roles.optional('time') : undefined;
  const end = time === undefined ? roles.optional('end') : undefined;
  if (end !== undefined) return dateColumns(roles, query, end);
  return timeColumns(roles, query, time ?? roles.required('time'));
}

export function survivalRows(spec: SurvivalEndpoint): EndpointRows {
  return {
    parameters: [
      'strata',
      'covariates',
      'factors',
      'model',
      'ties',
      'timeColumn',
      'endColumn',
      'cutoffEvents',
      'eventColumn',
      'censorColumn',
      'timeUnit',
      'firstDay',
      'eventValues',
    ],
    models: ['log-rank', 'cox'],
    columns: (roles, query) => [...followUpColumns(roles, query), ...modelColumns(roles, query)],
    statistics: (...given) => survivalStatistics(spec, ...given),
    method: (query) => (usesCox(query) ? 'cox' : (spec.test?.name ?? 'log-rank')),
  };
}
