// The one table that every format feeds: the wanted columns of a file, and nothing else of it.
import type { FileFormat, LeftOutReason } from '../../../schemas/analysis/row-report.ts';
import type { Warning } from '../../../schemas/common.ts';
import { noAnswer, type Refusal } from '../../refusal.ts';
import { type Column, tidy } from '../values/column.ts';

export const MOST_ROWS = 500_000;

/** Empty ones included: a spreadsheet may save all of its 1,048,576. */
export const MOST_LINES = 1_100_000;

export const LONGEST_LINE = 100_000;

/** Rows times the columns read, which bounds memory. */
const MOST_CELLS = 6_000_000;

/** What the largest text file can hold. A workbook could pass it by repeating one long text. */
const MOST_CHARACTERS = 100 * 2 ** 20;

/** A column with more distinct texts holds ids or measurements, which seldom come again. */
const REMEMBERED_TEXTS = 4096;

/** A cell. A number is one that the file stores as such, and a stored date comes as its ISO text. */
export type Value = string | number;

export interface Header {
  names: string[];
  /** What the file says of each column beside its name. */
  labels?: string[];
  /** Counted from 1; 0 in a format whose names are not in a row. */
  row: number;
  /** In delimited text. */
  delimiter?: string;
}

export interface Table {
  /** By position in the header. */
  columns: Map<number, Column>;
  rowNumbers: Uint32Array;
  emptyRows: number;
  /** Rows below the header that are no subject's, and are in no column. */
  setAside: { reason: LeftOutReason; row: number }[];
  warnings: Warning[];
}

/** A file whose header has been found, and whose rows have not yet been read. */
export interface OpenFile {
  format: FileFormat;
  /** The name of the sheet or data set. */
  name?: string;
  header: Header;
  read(positions: readonly number[]): Table;
}

/** What helps to find the table in a file. */
export interface Search {
  /** Headings that would mark a row as the header. */
  expected: readonly string[];
  sheet?: string;
}

export function tooManyRows(): Refusal {
  return noAnswer(
    '',
    `The file has too many rows: the limit is 500,000, or 1,100,000 with the empty ones. Send one row for each subject, or send each look's summary as JSON.`,
  );
}

export function lineTooLong(row: number): Refusal {
  return noAnswer('', `Row ${row} has over ${LONGEST_LINE} characters, which is the limit.`);
}

export function isFilled(cell: Value | undefined): boolean {
  return typeof cell === 'string' ? cell !== '' && tidy(cell) !== '' : cell !== undefined;
}

interface Reader {
  position: number;
  known: Map<Value, number>;
  entries: Value[];
  codes: Uint32Array;
}

export class TableBuilder {
  emptyRows = 0;
  readonly setAside: Table['setAside'] = [];
  private count = 0;
  private characters = 0;
  private readonly rowNumbers: Uint32Array;
  private readonly readers: Reader[];

  /** `rows`, if the format tells it, refuses an oversize file before any of it is parsed. */
  constructor(positions: readonly number[], rows?: number) {
    const wanted = [...new Set(positions)];
    const room = Math.min(MOST_ROWS, Math.floor(MOST_CELLS / wanted.length));
    if (rows !== undefined && rows > room) throw overflow(rows, wanted.length);
    this.rowNumbers = new Uint32Array(rows ?? room);
    this.readers = wanted.map((position) => ({
      position,
      known: new Map(),
      entries: [],
      codes: new Uint32Array(this.rowNumbers.length),
    }));
  }

  /** `cells` goes by position in the header, and may lack those that are not wanted. */
  add(row: number, cells: readonly (Value | undefined)[]): void {
    const { count, readers } = this;
    if (count === this.rowNumbers.length) throw overflow(count + 1, readers.length);
    for (const { position, known, entries, codes } of readers) {
      const raw = cells[position] ?? '';
      let code = known.get(raw);
      if (code === undefined) {
        if (typeof raw === 'string') this.characters += raw.length;
        code = entries.push(typeof raw === 'string' ? tidy(raw) : raw) - 1;
        if (known.size < REMEMBERED_TEXTS) known.set(raw, code);
      }
      codes[count] = code;
    }
    if (this.characters > MOST_CHARACTERS) {
      throw noAnswer('', `The columns read hold over ${MOST_CHARACTERS} characters, which is the limit.`);
    }
    this.rowNumbers[this.count++] = row;
  }

  finish({ names, labels }: Header, warnings: Warning[] = []): Table {
    const rowNumbers = this.rowNumbers.subarray(0, this.count);
    const columns = new Map(
      this.readers.map(({ position, entries, codes }) => [
        position,
        { name: names[position], label: labels?.[position] || undefined, entries, codes, rowNumbers },
      ]),
    );
    return { columns, rowNumbers, emptyRows: this.emptyRows, setAside: this.setAside, warnings };
  }
}

function overflow(rows: number, columns: number): Refusal {
  if (rows > MOST_ROWS) return tooManyRows();
  return noAnswer(
    '',
    `${rows} rows of ${columns} columns pass the limit of ${MOST_CELLS} cells read. Use fewer covariates or strata.`,
  );
}
