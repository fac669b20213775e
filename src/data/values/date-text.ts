// One written date as days since 1970. A time of day after it is set aside, and no time zone is applied.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';

export type DateFormat = NonNullable<RowQuery['dateFormat']>;

const DAY_MS = 86_400_000;

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const CLOCK =
  /(?:T|[\s:,]+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s?(?:[ap]m)?\s?(?:z|utc|[+-]\d\d(?::?\d\d)?)?$/i;
/** Excel's long date opens with the day of the week. */
const WEEKDAY = /^(mon|tues|wednes|thurs|fri|satur|sun)day,? /i;
const YEAR_FIRST = /^(\d{4})([-/.]?)(\d\d)\2(\d\d)$|^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const DAY_MONTH_NAME = /^(\d\d?)[-/. ]{0,2}([a-z]{3,9})[-/., ]{0,2}(\d{4}|\d\d)$/i;
const MONTH_NAME_DAY = /^([a-z]{3,9})[-/. ]{1,2}(\d\d?)[-/., ]{1,2}(\d{4})$/i;
const YEAR_MONTH_NAME = /^(\d{4})[-/. ]?([a-z]{3,9})[-/. ]?(\d\d?)$/i;
const THREE_NUMBERS = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/;

/** The day from which each program counts: 30 December 1899 and 1 January 1960. */
export const ORIGINS = { excel: -25_569, sas: -3653 };

/** 1 January 2020, which places a two-digit year from 1941 to 2040. */
export const RECENT_DAY = 18_262;

export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** The text of a date that a file stores as days since 1970. A hair under midnight is rounding error. */
export function storedDate(days: number): string {
  return Math.abs(days) < 700_000 ? isoDate(Math.floor(days + 1e-7)) : 'a date out of range';
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** A two-digit year is the one from 79 years before the `near` day to 20 after it. */
function dayOf(yearText: string, month: number, day: number, near: number): number {
  const latest = new Date(near * DAY_MS).getUTCFullYear() + 20;
  const year = yearText.length > 2 ? Number(yearText) : latest - ((latest - Number(yearText)) % 100);
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    year >= 1900 && year <= 2200 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / DAY_MS : Number.NaN;
}

/** NaN if the text is no date. `format` is used only for a form that does not speak for itself. */
export function readDate(written: string, format: DateFormat | undefined, near: number): number {
  if (written.length > 50) return Number.NaN;
  const text = written.replace(WEEKDAY, '').replace(CLOCK, '');
  let parts = YEAR_FIRST.exec(text);
  if (parts)
    return dayOf(parts[1] ?? parts[5], Number(parts[3] ?? parts[6]), Number(parts[4] ?? parts[7]), near);
  parts = DAY_MONTH_NAME.exec(text);
  if (parts) return dayOf(parts[3], monthOf(parts[2]), Number(parts[1]), near);
  parts = MONTH_NAME_DAY.exec(text);
  if (parts) return dayOf(parts[3], monthOf(parts[1]), Number(parts[2]), near);
  parts = YEAR_MONTH_NAME.exec(text);
  if (parts) return dayOf(parts[1], monthOf(parts[2]), Number(parts[3]), near);
  if (format === 'excel' || format === 'sas') {
    return /^\d{1,5}([.,]\d+)?$/.test(text) ? Number.parseInt(text, 10) + ORIGINS[format] : Number.NaN;
  }
  parts = THREE_NUMBERS.exec(text);
  if (!parts || !format) return Number.NaN;
  const [, first, second, third] = parts;
  if (format === 'day-first') return dayOf(third, Number(second), Number(first), near);
  if (format === 'month-first') return dayOf(third, Number(first), Number(second), near);
  const padded = first.length === 2 && third.length === 2;
  return padded ? dayOf(first, Number(second), Number(third), near) : Number.NaN;
}
