// One column of a file. A text that recurs is as a rule held, and later interpreted, once.
import type { LabelReading } from '../../../schemas/analysis/row-report.ts';
import { invalid, type Refusal } from '../../refusal.ts';

/** Indices into the file's data rows. */
export type Rows = readonly number[];

export interface Column {
  /** Its heading in the file. */
  name: string;
  /** What the file says of it beside its heading. */
  label?: string;
  /** Its texts, and the numbers that the file stores as such, whose decimal mark is not in doubt. */
  entries: (string | number)[];
  /** For each data row, an index into `entries`. */
  codes: Uint32Array;
  /** For each data row, its number as a spreadsheet shows it. */
  rowNumbers: Uint32Array;
  /** What was settled about it, and how each of its labels was read, for the answer. */
  readAs?: string;
  values?: LabelReading[];
}

/** A distinct text, and the first row that has it. */
export interface Cell {
  text: string;
  row: number;
}

const LONGEST_QUOTE = 40;

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

export function quote(text: string): string {
  return JSON.stringify(shortened(text, LONGEST_QUOTE));
}

/** The first few, quoted. */
export function quoteAll(texts: readonly string[], most = 12): string {
  return texts.slice(0, most).map(quote).join(', ') + (texts.length > most ? ' and more' : '');
}

/** A cell without the spaces around it, or characters that do not show. */
export function tidy(raw: string): string {
  if (/^[ -~]*$/.test(raw)) return raw.trim();
  return raw.replace(/(?!\s)\p{Cc}|[\u200b\ufeff]/gu, '').trim();
}

/** What is left of a heading or a label when case, spacing and a trailing ".0" are set aside. */
export function keyOf(text: string): string {
  const plain = /^[\w-]*$/.test(text) ? text : text.normalize('NFKC').replace(/\s+/g, ' ').trim();
  return plain.toLowerCase().replace(/^(-?\d+)[.,]0{1,2}$/, '$1');
}

export function textIn({ entries, codes }: Column, row: number): string {
  return String(entries[codes[row]]);
}

/** Those of every row of the file. One may be there twice. */
export function textsIn({ entries }: Column): string[] {
  return entries.map(String);
}

/** A refusal that names a cell. `parameter` is the query parameter that would settle it, if one would. */
export function cellFault(column: Column, row: number, parameter: string | undefined, rest: string): Refusal {
  const text = textIn(column, row);
  const place = `Row ${column.rowNumbers[row]}, column ${quote(column.name)}`;
  return invalid(
    parameter ? `/${parameter}` : '',
    `${place} ${text === '' ? 'is empty' : `is ${quote(text)}`}${rest}`,
  );
}

/** `read` applied once to each distinct text among `rows`, in the order of the file; one result a row. A stored number goes as its text, unless there is `readStored`. */
export function mapCells(
  column: Column,
  rows: Rows,
  read: (cell: Cell) => number,
  readStored?: (value: number, row: number) => number,
): Float64Array {
  const { entries, codes } = column;
  const known = new Float64Array(entries.length);
  const seen = new Uint8Array(entries.length);
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const code = codes[rows[i]];
    if (!seen[code]) {
      const entry = entries[code];
      const row = rows[i];
      known[code] =
        readStored && typeof entry === 'number' ? readStored(entry, row) : read({ text: String(entry), row });
      seen[code] = 1;
    }
    values[i] = known[code];
  }
  return values;
}

export function distinctCells(column: Column, rows: Rows): Cell[] {
  const cells: Cell[] = [];
  mapCells(column, rows, (cell) => cells.push(cell));
  return cells;
}

/** The distinct cells that are not stored numbers. */
export function writtenCells(column: Column, rows: Rows): Cell[] {
  const cells: Cell[] = [];
  mapCells(
    column,
    rows,
    (cell) => cells.push(cell),
    () => 0,
  );
  return cells;
}

/** The column as categories: each row's level, and each level as it first appears. */
export function levelsOf(column: Column, rows: Rows): { levels: Float64Array; firsts: Cell[] } {
  const firsts: Cell[] = [];
  const byKey = new Map<string, number>();
  const levels = mapCells(column, rows, (cell) => {
    const key = keyOf(cell.text);
    const level = byKey.get(key) ?? firsts.push(cell) - 1;
    byKey.set(key, level);
    return level;
  });
  return { levels, firsts };
}
