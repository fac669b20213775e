// Records as RFC 4180 CSV, at full precision. A column is named by its path in the JSON: efficacy.z is efficacyZ.
import type { Warning } from '../../../schemas/common.ts';
import { capitalised } from '../words.ts';
import { printable } from './printable.ts';

/** Without the mark Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** What a spreadsheet takes for the start of a formula, in half and full width. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

type Value = string | number | boolean;

function flattened(value: unknown, name = ''): [string, Value][] {
  if (value === null || value === undefined) return [];
  if (typeof value !== 'object') return [[name, value as Value]];
  return Object.entries(value).flatMap(([key, item]) => {
    const part = Array.isArray(value) ? String(Number(key) + 1) : key;
    return flattened(item, name === '' ? part : name + capitalised(part));
  });
}

/** Every name, in the order of the records: one that an earlier record lacks goes after its neighbour. */
function headerOf(rows: readonly Map<string, Value>[]): string[] {
  const names: string[] = [];
  for (const row of [...rows].sort((a, b) => b.size - a.size)) {
    let place = 0;
    for (const name of row.keys()) {
      if (!names.includes(name)) names.splice(place, 0, name);
      place = names.indexOf(name) + 1;
    }
  }
  return names;
}

function field(value: Value | undefined, decimalComma: boolean): string {
  if (value === undefined) return '';
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'number') return decimalComma ? String(value).replace('.', ',') : String(value);
  // Excel set to another separator ignores our quotes, and starts a cell after any comma or semicolon.
  const text = printable(value)
    .split(/(?<=[,;])/)
    .map((part) => (FORMULA.test(part.replaceAll('"', '')) ? `'${part}` : part))
    .join('');
  return /[",;]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With `decimalComma` the separator is a semicolon. */
export function toCsv(records: readonly object[], decimalComma = false): string {
  const rows = records.map((record) => new Map(flattened(record)));
  const names = headerOf(rows);
  const lines = [names, ...rows.map((row) => names.map((name) => row.get(name)))].map((values) =>
    values.map((value) => field(value, decimalComma)).join(decimalComma ? ';' : ','),
  );
  return `${BYTE_ORDER_MARK}${lines.join('\r\n')}\r\n`;
}

/** What belongs to the whole answer goes on the last row, so that a spreadsheet loses no warning. */
export function closedWith(
  records: readonly object[],
  whole: object,
  warnings: readonly Warning[],
): object[] {
  const text = warnings.map(({ message }) => message).join(' ') || undefined;
  return records.map((record, k) =>
    k < records.length - 1 ? record : { ...record, ...whole, warnings: text },
  );
}
