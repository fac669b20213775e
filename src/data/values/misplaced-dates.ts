// Dates that are written as numbers, in a column that should hold times or measurements.
import type { Warning } from '../../../schemas/common.ts';
import { type Column, cellFault, quote, type Rows, textIn } from './column.ts';
import { RECENT_DAY, readDate } from './date-text.ts';

const ADVICE = 'If the column holds the date of the event or of censoring, name it with endColumn.';

/** The day numbers of SAS from 1987 on and of Excel up to 2064. As days from entry they are over 27 years. */
const [FIRST_DAY_NUMBER, LAST_DAY_NUMBER] = [10_000, 60_000];

const DATE_HEADING = /date|datum|[a-z]dt[cm]?$|_dt$/i;

/** Refuses a written date among times, such as 2024-03-19 or 20240319. */
export function checkNoDates(column: Column, rows: Rows): void {
  const isDate = (text: string): boolean =>
    text.length >= 6 &&
    !/^\d+[.,]\d+$/.test(text) &&
    (['day-first', 'month-first'] as const).some((order) => !Number.isNaN(readDate(text, order, RECENT_DAY)));
  const row = rows.find((at) => isDate(textIn(column, at)));
  if (row === undefined) return;
  throw cellFault(
    column,
    row,
    'endColumn',
    `, which is a date, where a time from entry is needed. ${ADVICE}`,
  );
}

/** Refuses times that are day numbers under a heading of dates, and warns of them under any other. */
export function dayNumberWarnings(column: Column, rows: Rows, times: Float64Array): Warning[] {
  if (!times.every((time) => time >= FIRST_DAY_NUMBER && time <= LAST_DAY_NUMBER)) return [];
  const advice = `${ADVICE} Set dateFormat to excel or sas.`;
  if (DATE_HEADING.test(column.name)) {
    throw cellFault(
      column,
      rows[0],
      'endColumn',
      `, which looks like a day number of Excel or SAS. ${advice}`,
    );
  }
  const message = `Every time in column ${quote(column.name)} is over ${FIRST_DAY_NUMBER}, as the day numbers of Excel and SAS are. ${advice}`;
  return [{ code: 'values-like-dates', message }];
}

/** Warns of responses or a covariate whose every value is a date such as 20240319. */
export function digitDateWarnings(column: Column, values: Float64Array): Warning[] {
  const isDate = (value: number): boolean => !Number.isNaN(readDate(String(value), undefined, RECENT_DAY));
  const message = `Every value in column ${quote(column.name)} is a date such as ${values[0]}, and was read as a number.`;
  return values.every((value) => Number.isInteger(value) && isDate(value))
    ? [{ code: 'values-like-dates', message }]
    : [];
}
