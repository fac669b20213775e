// Records as RFC 4180 CSV, at full precision.
import type { Warning } from '../../../schemas/common.ts';
import { printable } from './printable.ts';
import { gridOf, type Value } from './records.ts';

/** Without the mark Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** What a spreadsheet takes for the start of a formula, in half and full width. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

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
  const { names, rows } = gridOf(records);
  const lines = [names, ...rows].map((values) =>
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
