// A column of dates, and the cutoffs. The order of day and month comes from the whole column, never from a guess.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid } from '../../refusal.ts';
import { type Cell, type Column, cellFault, distinctCells, mapCells, quote, type Rows } from './column.ts';
import { type DateFormat, isoDate, RECENT_DAY, readDate } from './date-text.ts';

const ORDERS = ['day-first', 'month-first', 'year-first'] as const;

/** Days of the month read as two-digit years spread over decades, which no recruitment does. */
const LONGEST_RECRUITMENT_DAYS = 20 * 365;

const FORMS = 'a date such as 1988-08-28, 28AUG1988, 28-Aug-1988 or 28/08/1988';

/** The days of the cutoffs; none if there are none. */
export function readCutoffs({ cutoffs = [], dateFormat }: RowQuery): number[] {
  const days = cutoffs.map((text) => readDate(text, dateFormat, RECENT_DAY));
  days.forEach((day, k) => {
    if (Number.isNaN(day)) {
      throw invalid(
        `/cutoffs/${k}`,
        `cutoffs has ${quote(cutoffs[k])}, but each must be a date such as 2024-03-31.`,
      );
    }
    if (k > 0 && day <= days[k - 1]) {
      throw invalid(
        `/cutoffs/${k}`,
        `cutoffs must increase, but ${isoDate(day)} follows ${isoDate(days[k - 1])}.`,
      );
    }
  });
  return days;
}

function spread(days: readonly number[]): number {
  return days.reduce((a, b) => Math.max(a, b)) - days.reduce((a, b) => Math.min(a, b));
}

/** The one order under which every date in `cells` exists. */
function orderOf(column: Column, cells: Cell[], near: number): DateFormat {
  const readings = ORDERS.map((order) => ({
    order,
    days: cells.map(({ text }) => readDate(text, order, near)),
  }));
  let fitting = readings.filter(({ days }) => !days.some(Number.isNaN));
  const plausible = fitting.filter(({ days }) => spread(days) <= LONGEST_RECRUITMENT_DAYS);
  if (plausible.length > 0 && plausible.every(({ order }) => order !== 'year-first')) {
    fitting = fitting.filter(({ order }) => order !== 'year-first');
  }
  if (fitting.length === 0) {
    const unreadable = cells.find((_, i) => readings.every(({ days }) => Number.isNaN(days[i])));
    if (unreadable) {
      const advice = /^\d{4,5}\b[.,]?\d*$/.test(unreadable.text)
        ? ' For day numbers set dateFormat to excel or sas.'
        : '';
      throw cellFault(column, unreadable.row, advice && 'dateFormat', `, but it must be ${FORMS}.${advice}`);
    }
    const [notDay, notMonth] = readings.map(({ days }) => cells[days.findIndex(Number.isNaN)]);
    const other = `row ${column.rowNumbers[notMonth.row]} has ${quote(notMonth.text)}, which is not month-first`;
    throw cellFault(
      column,
      notDay.row,
      'dateFormat',
      `, which is not day-first, but ${other}. Use one dateFormat throughout.`,
    );
  }
  const doubtful = cells.findIndex((_, i) => fitting.some(({ days }) => days[i] !== fitting[0].days[i]));
  if (doubtful < 0) return fitting[0].order;
  const dates = [...new Set(fitting.map(({ days }) => isoDate(days[doubtful])))].join(' or ');
  const orders = fitting.map(({ order }) => order).join(' or ');
  const rest = `, which could be ${dates}, and no other row settles it. Set dateFormat to ${orders}.`;
  throw cellFault(column, cells[doubtful].row, 'dateFormat', rest);
}

/** The day of each row, and the format if one was needed. `near` places two-digit years. */
export function readDates(
  column: Column,
  rows: Rows,
  given: DateFormat | undefined,
  near: number,
): { days: Float64Array; format?: DateFormat } {
  const open = given
    ? []
    : distinctCells(column, rows).filter(({ text }) => Number.isNaN(readDate(text, undefined, near)));
  const format = open.length > 0 ? orderOf(column, open, near) : given;
  const days = mapCells(column, rows, ({ text, row }) => {
    const day = readDate(text, format, near);
    if (Number.isNaN(day))
      throw cellFault(column, row, 'dateFormat', `, which is no date with dateFormat=${format}.`);
    return day;
  });
  return { days, format };
}
