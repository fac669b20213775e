// Rows of one arm with a time and whether it ended in an event.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { oneArmSurvivalStatistics } from '../one-arm-survival-looks.ts';
import type { EndpointRows } from './entry.ts';
import { followUpColumns } from './survival.ts';

export function oneArmSurvivalRows(spec: SurvivalEndpoint): EndpointRows {
  return {
    parameters: [
      'timeColumn',
      'endColumn',
      'cutoffEvents',
      'eventColumn',
      'censorColumn',
      'timeUnit',
      'firstDay',
      'eventValues',
    ],
    columns: followUpColumns,
    statistics: (cohort, { endpoint }, query, cutoffs) =>
      oneArmSurvivalStatistics(spec, endpoint.scale, cohort, query, cutoffs),
    method: () => 'log-rank',
  };
}
