// One response for each subject, summarised by arm at each cutoff.
import type { ArmSummary } from '../../schemas/analysis/analysis-request.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { LookStatistic } from '../analysis/statistics/look-statistic.ts';
import { type LookContext, summaryStatistic } from '../analysis/statistics/summaries.ts';
import type { EffectScale } from '../endpoints/endpoint.ts';
import { type Adjustment, adjustedLooks, isAdjusted } from './models/adjustment.ts';
import { type Cohort, checkArmSizes } from './subjects/cohort.ts';
import type { Roles } from './subjects/roles.ts';
import { type ColumnPosition, columnsOf, modelColumns } from './subjects/sheet.ts';
import type { Column } from './values/column.ts';

type Moments = Required<Pick<ArmSummary, 'n' | 'mean' | 'sd'>>;

/** How an endpoint reads its responses and sums them up. */
export interface ResponseKind {
  /** One number for each of the cohort's rows. */
  read(column: Column, cohort: Cohort, query: RowQuery): Float64Array;
  fewestInArm: number;
  summaryOf(moments: Moments): ArmSummary;
  /** The analysis that the query's strata, covariates or model select. */
  adjustment?(scale: EffectScale, query: RowQuery): Adjustment;
}

export function responseColumns(roles: Roles, query: RowQuery): ColumnPosition[] {
  return [['response', roles.required('response')], ...modelColumns(roles, query)];
}

/** Welford's running mean and sum of squares, which a large mean does not spoil. */
function summarise(
  { treated, entry }: Cohort,
  responses: Float64Array,
  arm: number,
  cutoff: number,
): Moments {
  let [n, mean, squares] = [0, 0, 0];
  for (let i = 0; i < responses.length; i++) {
    if (treated[i] !== arm || entry[i] > cutoff) continue;
    const change = responses[i] - mean;
    mean += change / ++n;
    squares += change * (responses[i] - mean);
  }
  return { n, mean, sd: Math.sqrt(squares / (n - 1)) };
}

export function responseStatistics(
  kind: ResponseKind,
  cohort: Cohort,
  context: LookContext,
  query: RowQuery,
  cutoffs: readonly number[],
): LookStatistic[] {
  const [column] = columnsOf(cohort.sheet, 'response');
  const responses = kind.read(column, cohort, query);
  const arms = context.endpoint.arms === 1 ? [1] : [0, 1];
  const adjustment = isAdjusted(query) ? kind.adjustment?.(context.endpoint.scale, query) : undefined;
  const adjusted = adjustment && adjustedLooks(adjustment, cohort, responses, query, cutoffs.length);
  return cutoffs.map((cutoff, k) => {
    const samples = arms.map((arm) => summarise(cohort, responses, arm, cutoff));
    checkArmSizes(
      samples.map(({ n }) => n),
      kind.fewestInArm,
      `/looks/${k}`,
    );
    const [treatment, control] = samples.map(kind.summaryOf).reverse();
    if (!adjusted) return summaryStatistic(context, { control, treatment }, `/looks/${k}`);
    const { statistic, warnings } = adjusted(cutoff, k);
    const [sampleSize, information] = [control.n + treatment.n, statistic.standardError ** -2];
    return {
      ...statistic,
      progress: context.fractionBy === 'count' ? { sampleSize } : { information },
      information,
      sizePerInformation: sampleSize / information,
      shown: { sampleSize, control, treatment },
      warnings,
    };
  });
}
