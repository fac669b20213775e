// Normal and binary responses, summarised by arm at each cutoff.
import type { ArmSummary } from '../../schemas/analysis/analysis-request.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { LookStatistic } from '../analysis/statistics/look-statistic.ts';
import { type LookContext, summaryStatistic } from '../analysis/statistics/summaries.ts';
import { type Cohort, checkArmSizes } from './subjects/cohort.ts';
import { columnsOf } from './subjects/sheet.ts';
import { readEvents } from './values/flags.ts';
import { readNumbers } from './values/numbers.ts';

/** Welford's running mean and sum of squares, which a large mean does not spoil. */
function summarise(
  { treated, entry }: Cohort,
  responses: Float64Array,
  arm: number,
  cutoff: number,
): Required<Omit<ArmSummary, 'events'>> {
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
  cohort: Cohort,
  context: LookContext,
  query: RowQuery,
  cutoffs: readonly number[],
): LookStatistic[] {
  const { spec } = context;
  const [column] = columnsOf(cohort.sheet, 'response');
  const { rows } = cohort.selection;
  const binary = spec.type === 'binary';
  const responses = binary
    ? readEvents(column, rows, query.eventValues)
    : readNumbers(column, rows, cohort.style);
  const arms = spec.type === 'normal' && spec.arms === 1 ? [1] : [0, 1];
  return cutoffs.map((cutoff, k) => {
    const samples = arms.map((arm) => summarise(cohort, responses, arm, cutoff));
    checkArmSizes(
      samples.map(({ n }) => n),
      binary ? 1 : 2,
      `/looks/${k}`,
    );
    const [treatment, control] = samples
      .map((sample) => (binary ? { n: sample.n, events: Math.round(sample.n * sample.mean) } : sample))
      .reverse();
    return summaryStatistic(context, { control, treatment }, `/looks/${k}`);
  });
}
