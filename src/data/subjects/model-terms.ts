// The strata and covariates of a model, as numbers.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { cellFault, keyOf, levelsOf, quote, writtenCells } from '../values/column.ts';
import { isNumber } from '../values/numbers.ts';
import { type Cohort, readMeasurements } from './cohort.ts';
import { columnsOf, type UsedColumn } from './sheet.ts';
import { loneCategory } from './stray-labels.ts';

/** Coefficients beside the treatment's. */
const MOST_TERMS = 50;

/** Rows × looks × (coefficients + 4)², to which a step's cost is near proportional. */
const MOST_WORK = 2e8;

/** A rule of thumb for when a model's Wald test can be trusted. */
export const EVENTS_PER_COEFFICIENT = 5;

export interface Term {
  /** The covariate that it belongs to. */
  name: string;
  values: Float64Array;
  /** Whether it marks one of several categories. */
  indicator: boolean;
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
  const cells = writtenCells(column, selection.rows);
  const word = cells.find(({ text }) => !isNumber(text));
  const isStored = (row: number): boolean => typeof column.entries[column.codes[row]] === 'number';
  if (word && (cells.some(({ text }) => isNumber(text)) || selection.rows.some(isStored))) {
    throw cellFault(
      column,
      word.row,
      'factors',
      ', but other rows hold numbers. If the column is categorical, list it in factors. If this stands for no value, add it to missingValues and set missing=omit.',
    );
  }
  return word !== undefined;
}

/** A numeric covariate is one term; a categorical one has an indicator for each level but its first, as have `strata` if given. */
export function termsOf(
  cohort: Cohort,
  { factors = [] }: RowQuery,
  looks: number,
  strata?: Float64Array,
): Term[] {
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
      `With ${name} the model has ${total + 1} coefficients for ${rows.length} rows at ${looks} looks. The limits are ${MOST_TERMS + 1} coefficients, and ${MOST_WORK} for rows × looks × (coefficients + 4)². Pool categories, use a column with many of them in strata (but not with logistic regression), or send earlier looks’ estimates as JSON.`,
    );
  };
  const addLevels = (name: string, levels: Float64Array, count: number): void => {
    for (let level = 1; level <= count; level++) {
      terms.push({ name, values: levels.map((own) => Number(own === level)), indicator: true });
    }
  };
  makeRoom(0, 'the treatment');
  if (strata) {
    const name = columnsOf(cohort.sheet, 'stratum')
      .map((column) => column.name)
      .join(' by ');
    const count = strata.reduce((a, b) => Math.max(a, b));
    makeRoom(count, 'the strata');
    addLevels(name, strata, count);
  }
  for (const column of columns) {
    const { name } = column;
    const categories = isCategorical(column, cohort, factors) ? levelsOf(column, rows) : undefined;
    column.readAs = categories ? `${categories.firsts.length} categories` : 'numeric';
    if (categories) cohort.sheet.warnings.push(...loneCategory(column, categories.levels, categories.firsts));
    const count = categories ? Math.max(1, categories.firsts.length - 1) : 1;
    makeRoom(count, quote(name));
    if (categories && categories.firsts.length > 1) addLevels(name, categories.levels, count);
    else
      terms.push({ name, values: categories?.levels ?? readMeasurements(column, cohort), indicator: false });
  }
  return terms;
}
