// The unit of survival times, and those times in days.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid } from '../../refusal.ts';
import type { Cohort } from '../subjects/cohort.ts';
import { columnOf } from '../subjects/sheet.ts';
import { type Column, cellFault, distinctCells, keyOf, mapCells, quote } from './column.ts';

const DAYS_IN = new Map([
  ['day', 1],
  ['week', 7],
  ['month', 365.25 / 12],
  ['year', 365.25],
]);

/** A time converted from another unit is a whole day if it is this near one, however many digits it has. */
const WHOLE_DAY = 0.02;

/** ADaM puts the unit in the parameter's name: "Overall Survival (months)". */
const UNIT_IN_NAME = /[([](?:in )?(day|week|month|year)s?[)\]]/;

const UNIT_IN_HEADING = /(?<![a-z])(weeks?|months?|years?)(?![a-z])/;

export function daysIn(text: string): number | undefined {
  return DAYS_IN.get(keyOf(text).replace(/s$/, ''));
}

/** A unit to show times in, and how many of the data's own units make one. */
export interface TimeUnit {
  name: string;
  size: number;
}

export function unitName(days: number): string {
  return `${[...DAYS_IN].find(([, length]) => length === days)?.[0]}s`;
}

/**
 * The days in each row's unit, as the query says, ADaM's AVALU or PARAM, or the column's label. Undefined if none of
 * them does. Only a cut at a date needs the unit; without one it is enough that all rows have the same.
 */
export function unitsOf(
  { sheet, selection }: Cohort,
  times: Column,
  query: RowQuery,
): Float64Array | undefined {
  const { rows } = selection;
  if (query.timeUnit) return new Float64Array(rows.length).fill(daysIn(query.timeUnit) ?? 1);
  const units = columnOf(sheet, 'unit');
  if (units) {
    const written = new Set(
      distinctCells(units, rows)
        .map(({ text }) => keyOf(text))
        .filter(Boolean),
    );
    if (!query.cutoffs && written.size < 2) {
      const days = daysIn([...written].join());
      return days ? new Float64Array(rows.length).fill(days) : undefined;
    }
    return mapCells(units, rows, ({ text, row }) => {
      const days = daysIn(text);
      if (days) return days;
      throw cellFault(units, row, 'timeUnit', ', but it must be days, weeks, months or years. Set timeUnit.');
    });
  }
  const names = keyOf(times.name) === 'aval' ? columnOf(sheet, 'description') : undefined;
  const named =
    names && mapCells(names, rows, ({ text }) => daysIn(UNIT_IN_NAME.exec(keyOf(text))?.[1] ?? '') ?? 0);
  if (named && !named.includes(0)) return named;
  const label = keyOf(times.label ?? '');
  const labelled = daysIn(UNIT_IN_NAME.exec(label)?.[1] ?? label);
  if (labelled) return new Float64Array(rows.length).fill(labelled);
  const hint = UNIT_IN_HEADING.exec(`${keyOf(times.name)} ${label}`);
  if (!hint || !query.cutoffs) return undefined;
  throw invalid(
    '/timeUnit',
    `The heading ${times.label ? 'or label of ' : ''}${quote(times.name)} speaks of ${hint[1]}, and cutting at a date needs the unit of time. Set timeUnit to days, weeks, months or years.`,
  );
}

/** Half of the last decimal place to which the times are written. */
function roundingOf(times: Float64Array): number {
  const endsAt = (power: number): boolean =>
    times.every((time) => Math.abs(time * power - Math.round(time * power)) < 1e-6);
  return 0.5 / ([1, 10, 100, 1e3, 1e4].find(endsAt) ?? Infinity);
}

/** A time that rounds a whole day is that day, so that an event on the day of a cutoff stays within it. */
export function inDays(times: Float64Array, units: Float64Array): Float64Array {
  const rounding = roundingOf(times);
  return times.map((time, i) => {
    const exact = time * units[i];
    const whole = Math.abs(exact - Math.round(exact)) <= WHOLE_DAY + rounding * units[i];
    return units[i] !== 1 && whole ? Math.round(exact) : exact;
  });
}
