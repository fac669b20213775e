// Numbers and dates as the workbench shows them. None is rounded to a 0 or a 100% that it is not.
import type { Bound, Size, Table } from './api/answers.ts';

const minus = (text: string): string => text.replace(/^-/, '−');

/** A whole number as it is; any other to one decimal, or to three digits if that shows more. */
export function amount(value: number): string {
  const whole = Math.abs(value - Math.round(value)) < 1e-9 * Math.abs(value);
  if (!whole && Math.abs(value) < 10) return minus(value.toPrecision(3));
  const places = whole ? 0 : 1;
  return minus(value.toLocaleString('en', { minimumFractionDigits: places, maximumFractionDigits: places }));
}

export function percent(share: number): string {
  if (share > 0 && share < 0.0005) return '<0.1%';
  return share < 1 && share >= 0.9995 ? '>99.9%' : `${(100 * share).toFixed(1)}%`;
}

export const pValue = (p: number): string => (p < 1e-4 ? p.toExponential(1) : p.toFixed(5));

export function boundText({ count, z }: Bound): string | undefined {
  return count !== undefined ? `count ${count}` : z === undefined ? undefined : minus(z.toFixed(3));
}

/** "210 events". */
export function sizeText({ events, sampleSize, information, fraction }: Size): string {
  if (events !== undefined) return `${amount(events)} events`;
  if (sampleSize !== undefined) return `${amount(sampleSize)} subjects`;
  return information === undefined
    ? `${percent(fraction ?? 1)} of the information`
    : `information ${amount(information)}`;
}

/** "3 Mar 2027", from an ISO date or time. */
export function day(time: string | number): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return '–';
  // A date alone is read as UTC, and must not slip by a day in the west.
  const timeZone = typeof time === 'string' && time.includes('T') ? undefined : 'UTC';
  const part = (options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleDateString('en-US', { ...options, timeZone });
  return `${part({ day: 'numeric' })} ${part({ month: 'short' })} ${part({ year: 'numeric' })}`;
}

/** A column, or none if no row has a value. */
export function column<Row, Value>(
  heading: string,
  rows: readonly Row[],
  read: (row: Row, index: number) => Value | null | undefined,
  written: (value: Value) => string | undefined = String,
): Table['columns'] {
  const cells = rows
    .map(read)
    .map((value) => (value === null || value === undefined ? undefined : written(value)));
  return cells.some(Boolean) ? [{ heading, cells: cells.map((cell) => cell ?? '–') }] : [];
}

export function wordColumn<Row>(
  heading: string,
  rows: readonly Row[],
  read: (row: Row) => string | undefined,
): Table['columns'] {
  return column(heading, rows, read).map((made) => ({ ...made, words: true }));
}
