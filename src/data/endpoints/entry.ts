// What the analysis of subject rows asks of an endpoint.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { RowReport } from '../../../schemas/analysis/row-report.ts';
import type { LookStatistic } from '../../analysis/statistics/look-statistic.ts';
import type { LookContext } from '../../analysis/statistics/summaries.ts';
import type { Cohort } from '../subjects/cohort.ts';
import type { OutcomeColumns } from '../subjects/sheet.ts';

/** The query parameters that only some endpoints take. */
export const OUTCOME_PARAMETERS = [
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
  'responseColumn',
  'responseDays',
  'exposureColumn',
] as const satisfies readonly (keyof RowQuery)[];

/** The last look of times to an event has their curves. */
export type RowLook = LookStatistic & { curves?: RowReport['survival'] };

export interface EndpointRows {
  /** Those that this endpoint takes. The others are refused. */
  parameters: readonly (typeof OUTCOME_PARAMETERS)[number][];
  /** The values of `model` that it takes, if it takes that. */
  models?: readonly RowQuery['model'][];
  columns: OutcomeColumns;
  /** One for each cutoff. */
  statistics(cohort: Cohort, context: LookContext, query: RowQuery, cutoffs: readonly number[]): RowLook[];
  /** The analysis, as the report on the rows names it. */
  method(query: RowQuery): RowReport['method'];
}
