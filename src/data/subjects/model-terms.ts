// The strata and covariates of a survival model, as numbers.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { cellFault, distinctCells, keyOf, levelsOf, quote } from '../values/column.ts';
import { isNumber } from '../values/numbers.ts';
import { type Cohort, readMeasurements } from './cohort.ts';
import { columnsOf, type UsedColumn } from './sheet.ts';
import { loneCategory } from './stray-labels.ts';

/** Coefficients beside the treatment's. */
const MOST_TERMS = 50;

/** Rows × looks × (coefficients + 4)², to which a step's cost is near proportional. */
const MOST_WORK = 2e8;

export interface Term {
  /** The covariate that it belongs to. */
  name: string;
  values: Float64Array;
}

/** Each subject's stratum, numbered from 0. */
export function strataOf({ sheet, selection }: Cohort): Float64Array {
  let strata: Float64Array = new Float64Array(selection.rows.length);
  for (const column of columnsOf(sheet, 'stratum')) {
    const { levels, firsts } = levelsOf(column, selection.rows);
    column.readAs = `${firsts.length} categories`;
    const numbers = new Map<number, number>();
    strata = strata.map((stratum, i) => {
      const pair = stratum * firsts.length + levels[i];
      if (!numbers.has(pair)) numbers.set(pair, numbers.size);
      return numbers.get(pair) ?? 0;
    });
  }
  return strata;
}

function isCategorical(column: UsedColumn, { selection }: Cohort, factors: readonly string[]): boolean {
  if (factors.some((name) => keyOf(name) === keyOf(column.name))) return true;
  const cells = distinctCells(column, selection.rows);
  const word = cells.find(({ text }) => !isNumber(text));
  if (word && cells.some(({ text }) => isNumber(text))) {
    throw cellFault(
      column,
      word.row,
      'factors',
      ', but other rows hold numbers. If the column is categorical, list it in factors. If this stands for no value, add it to missingValues and set missing=omit.',
    );
  }
  return word !== undefined;
}

/** A numeric covariate is one term; a categorical one has an indicator for each level but its first. */
export function termsOf(cohort: Cohort, { factors = [] }: RowQuery, looks: number): Term[] {
  const { rows } = cohort.selection;
  const columns = columnsOf(cohort.sheet, 'covariate');
  const stray = factors.find((name) => !columns.some((column) => keyOf(column.name) === keyOf(name)));
  if (stray) throw invalid('/factors', `factors has ${quote(stray)}, which is not among the covariates.`);

  const terms: Term[] = [];
  const makeRoom = (count: number, name: string): void => {
    const total = terms.length + count;
    if (total <= MOST_TERMS && rows.length * looks * (total + 5) ** 2 <= MOST_WORK) return;
    throw noAnswer(
      '/covariates',
      `With ${name} the Cox model has ${total + 1} coefficients for ${rows.length} rows at ${looks} looks. The limits are ${MOST_TERMS + 1} coefficients, and ${MOST_WORK} for rows × looks × (coefficients + 4)². Use a column with many categories in strata, or send earlier looks’ estimates as JSON.`,
    );
  };
  makeRoom(0, 'the treatment');
  for (const column of columns) {
    const { name } = column;
    const categories = isCategorical(column, cohort, factors) ? levelsOf(column, rows) : undefined;
    column.readAs = categories ? `${categories.firsts.length} categories` : 'numeric';
    if (categories) cohort.sheet.warnings.push(...loneCategory(column, categories.levels, categories.firsts));
    const count = categories ? Math.max(1, categories.firsts.length - 1) : 1;
    makeRoom(count, quote(name));
    for (let level = 1; level <= count; level++) {
      const values =
        categories?.levels.map((own) => Number(own === level)) ?? readMeasurements(column, cohort);
      terms.push({ name, values });
    }
  }
  return terms;
}
