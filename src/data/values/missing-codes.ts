// What stands for no value, and what looks as if it might.
import type { Warning } from '../../../schemas/common.ts';
import { type Column, keyOf, quote, type Rows } from './column.ts';

const USUAL_MISSING = ['.', 'NA', 'N/A', '#N/A', 'NaN', 'NULL'];

/** SAS's special missing values .A to .Z and ._, and a spreadsheet's errors, are never values. */
const NEVER_VALUES = /^(\.[a-z_]|#[a-z/0_]{3,15}[!?])$/;

/** Such as −9, 99, 999.9, 9998, −888 and 7777. */
const NUMERIC_CODE = /^-?(9{2,}(\.9+)?|9+[78]|8{2,}|7{2,}|6{3,})$|^-[1789]$/;

const UNKNOWN_WORD =
  /^(\.|\?+|-+|#?n\/?a|nan|null|n\.?d\.?|unk|unknown|missing|not (known|done|available|recorded|reported|assessed)|pending|tbd)$/;

/** Too few values say nothing of what is far from them. */
const FEWEST_OTHERS = 5;

/** The test of a cell's text. `missingValues` takes the place of the usual codes. */
export function missingTest(missingValues: readonly string[] = USUAL_MISSING): (text: string) => boolean {
  const keys = new Set(['', ...missingValues.map(keyOf)]);
  return (text) => {
    const key = keyOf(text);
    return keys.has(key) || NEVER_VALUES.test(key);
  };
}

/** Whether a label says that the outcome is not known. */
export function looksUnknown(text: string): boolean {
  const key = keyOf(text);
  return UNKNOWN_WORD.test(key) || NUMERIC_CODE.test(key) || key === '9';
}

/** Warns of a value such as −999 that lies further from all the others than they do from each other. */
export function missingCodeWarnings(column: Column, rows: Rows, values: Float64Array): Warning[] {
  const codes = new Set<number>();
  let [lowest, highest, others] = [Infinity, -Infinity, 0];
  for (const value of values) {
    if (Number.isInteger(10 * value) && NUMERIC_CODE.test(String(value))) codes.add(value);
    else [lowest, highest, others] = [Math.min(lowest, value), Math.max(highest, value), others + 1];
  }
  if (others < FEWEST_OTHERS || !(highest > lowest)) return [];
  const isFar = (code: number): boolean => {
    const gap = Math.max(lowest - code, code - highest);
    // Among many values that are never negative, a negative code is out of place however wide their range.
    const outOfSign =
      lowest >= 0 && (code <= -77 || (code === -9 && others >= 20 && gap > (highest - lowest) / 4));
    return outOfSign || gap > (highest - lowest) * (code === -1 ? 3 : 1);
  };
  return [...codes].filter(isFar).map((code) => {
    const count = values.filter((value) => value === code).length;
    const first = column.rowNumbers[rows[values.indexOf(code)]];
    return {
      code: 'missing-code-suspected',
      message: `Column ${quote(column.name)} has ${code} in ${count === 1 ? '' : `${count} rows, first in `}row ${first}, far from its other values (${lowest} to ${highest}). It was read as a number. If it stands for no value, set missingValues=${code} and missing=omit.`,
    };
  });
}
