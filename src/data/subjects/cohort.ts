// The subjects of the last look: one row each, in one of the two arms, with every value that is needed.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { last } from '../../numerics/arrays.ts';
import { noAnswer } from '../../refusal.ts';
import { type Column, cellFault, keyOf, levelsOf, mapCells, quote, textIn } from '../values/column.ts';
import { type DateFormat, isoDate, RECENT_DAY } from '../values/date-text.ts';
import { readDates } from '../values/dates.ts';
import { digitDateWarnings } from '../values/misplaced-dates.ts';
import { missingCodeWarnings } from '../values/missing-codes.ts';
import { type NumberStyle, readNumbers } from '../values/numbers.ts';
import { type ArmLabels, chooseArms } from './arms.ts';
import { Selection } from './selection.ts';
import { columnOf, columnsOf, filtersOf, type Sheet } from './sheet.ts';

export interface Cohort {
  sheet: Sheet;
  selection: Selection;
  labels?: ArmLabels;
  style: NumberStyle;
  dateFormat?: DateFormat;
  /** One entry for each of `selection.rows`, as in `entry`. */
  treated: Float64Array;
  /** The day from which a subject counts; 0 if no entry dates were read. */
  entry: Float64Array;
}

/** The entry day of each data row, leaving out those that come after the last cutoff. */
function enter(
  sheet: Sheet,
  selection: Selection,
  query: RowQuery,
  cutoffs: number[],
): Pick<Cohort, 'entry' | 'dateFormat'> {
  const byRow = new Float64Array(sheet.rowNumbers.length);
  const column = columnOf(sheet, 'entry');
  if (!column) return { entry: byRow };
  selection.require(column);
  const { days, format } = readDates(
    column,
    selection.rows,
    query.dateFormat,
    Number.isFinite(last(cutoffs)) ? last(cutoffs) : RECENT_DAY,
  );
  column.readAs = format;
  const delay = query.responseDays ?? 0;
  const first = days.reduce((a, b) => Math.min(a, b));
  if (first + delay > cutoffs[0]) {
    throw noAnswer(
      '/cutoffs/0',
      `No subject counts by ${isoDate(cutoffs[0])}: the first entry is on ${isoDate(first)}.`,
    );
  }
  for (let i = 0; i < days.length; i++) byRow[selection.rows[i]] = days[i] + delay;
  selection.drop('after-cutoff', (i) => days[i] + delay > last(cutoffs));
  return { entry: byRow, dateFormat: format };
}

/** An ADaM data set may hold several endpoints, which repeats would mix and a file without ids would pool. */
function checkOneEndpoint(column: Column, selection: Selection): void {
  const { firsts } = levelsOf(column, selection.rows);
  const [first, second] = firsts.filter(({ text }) => !selection.isMissing(text));
  if (!second) return;
  const rest = `, but row ${column.rowNumbers[first.row]} has ${quote(first.text)}. Choose one endpoint, as in where=PARAMCD:OS.`;
  throw cellFault(column, second.row, 'where', rest);
}

/** A row of totals for one arm has all that a subject's row has. */
function checkNoTotals(subjects: Column, selection: Selection): void {
  const total = /^((grand |sub-?)?totals?|mean|average|median)\b(?![-_./ ]?\d)/i;
  const row = selection.rows.find((at) => total.test(textIn(subjects, at)));
  if (row !== undefined)
    throw cellFault(subjects, row, undefined, ', which is a summary and not a subject. Remove the row.');
}

/** The rows that the query selects: one for each subject, with an arm if arms are read. */
export function subjectRows(sheet: Sheet, query: RowQuery): Selection {
  const selection = new Selection(sheet.rowNumbers, query);
  selection.dropHeaders(sheet.columns);
  const filters = filtersOf(query);
  for (const column of columnsOf(sheet, 'filter'))
    selection.keepMatching(
      column,
      filters.get(keyOf(column.name)) ?? filters.get(keyOf(column.label ?? '')) ?? [],
    );
  const endpoints = columnOf(sheet, 'endpoint');
  if (endpoints) checkOneEndpoint(endpoints, selection);
  const [subjects, arms] = [columnOf(sheet, 'subject'), columnOf(sheet, 'arm')];
  if (subjects) checkNoTotals(subjects, selection);
  if (subjects) selection.oneRowEach(subjects);
  if (arms) selection.require(arms);
  return selection;
}

/** With no cutoffs, no row is left out for its date. */
export function cohortOf(sheet: Sheet, query: RowQuery, cutoffs: number[], oneArm: boolean): Cohort {
  const selection = subjectRows(sheet, query);
  const arms = columnOf(sheet, 'arm');
  const labels = arms && chooseArms(arms, selection, query, oneArm);
  const { entry, dateFormat } = enter(sheet, selection, query, cutoffs);
  for (const column of columnsOf(
    sheet,
    'response',
    'exposure',
    'time',
    'event',
    'censor',
    'stratum',
    'covariate',
  )) {
    selection.require(column);
  }
  if (!columnOf(sheet, 'time')) for (const column of columnsOf(sheet, 'end')) selection.require(column);
  sheet.warnings.push(...selection.warnings);

  const { rows } = selection;
  const treatments = new Set(labels?.treatments.map(keyOf));
  return {
    sheet,
    selection,
    labels,
    style: { delimiter: sheet.header.delimiter, decimal: query.decimal },
    dateFormat,
    treated: arms
      ? mapCells(arms, rows, ({ text }) => Number(treatments.has(keyOf(text))))
      : new Float64Array(rows.length).fill(1),
    entry: new Float64Array(rows.length).map((_, i) => entry[rows[i]]),
  };
}

/** Refuses a look at which an arm has too few subjects. `counts` are those of control and of treatment. */
export function checkArmSizes(counts: readonly number[], fewest: number, at: string): void {
  if (counts.every((count) => count >= fewest)) return;
  throw noAnswer(
    at,
    `A look has ${counts.join(' and ')} subjects in its arms, and each needs at least ${fewest}. Make the first cutoff later.`,
  );
}

/** A number for each subject, with a warning of any that looks like a code for none. */
export function readMeasurements(column: Column, { sheet, selection, style }: Cohort): Float64Array {
  const values = readNumbers(column, selection.rows, style);
  sheet.warnings.push(
    ...missingCodeWarnings(column, selection.rows, values),
    ...digitDateWarnings(column, values),
  );
  return values;
}
