// Reads the wanted columns of a delimited file, and nothing else of it.
import { invalid, noAnswer } from '../../refusal.ts';
import { type Column, tidy } from '../values/column.ts';
import { type Header, LONGEST_LINE } from './header.ts';
import { Records } from './records.ts';

const MOST_ROWS = 500_000;

/** Empty ones included: a spreadsheet may save all of its 1,048,576. */
const MOST_LINES = 1_100_000;

/** Rows times the columns read, which bounds memory. */
const MOST_CELLS = 6_000_000;

/** A column with more distinct texts holds ids or measurements, which seldom come again. */
const REMEMBERED_TEXTS = 4096;

export interface Table {
  /** By position in the header. */
  columns: Map<number, Column>;
  rowNumbers: Uint32Array;
  emptyRows: number;
}

/** The lines below the header that hold something. Refuses an oversize file before any of it is parsed. */
function countRows(text: string, { offset, delimiter, row }: Header): number {
  const filled = new RegExp(`[^\\s"${delimiter}]`);
  const ending = /\r\n?|\n/g;
  let [lines, rows] = [0, -1];
  for (let start = offset; start < text.length; lines++) {
    ending.lastIndex = start;
    const end = ending.test(text) ? ending.lastIndex : text.length;
    if (end - start > LONGEST_LINE) {
      throw noAnswer('', `Row ${row + lines} has over ${LONGEST_LINE} characters, which is the limit.`);
    }
    if (filled.test(text.slice(start, end))) rows++;
    if (rows > MOST_ROWS || lines > MOST_LINES) {
      throw noAnswer(
        '',
        `The file has too many rows: the limit is 500,000, or 1,100,000 with the empty ones. Send one row for each subject, or send each look's summary as JSON.`,
      );
    }
    start = end;
  }
  return rows;
}

function isFilled(cell: string): boolean {
  return cell !== '' && tidy(cell) !== '';
}

/** The next row's cells. Refuses a row whose cells cannot be the header's columns. */
function nextRow(records: Records, { names, delimiter }: Header, row: number): string[] {
  const cells = records.next();
  const swallowsRows = (cell: string): boolean =>
    /[\r\n]/.test(cell) && cell.split(delimiter).length >= names.length;
  if (!cells || (records.spansLines && cells.some(swallowsRows))) {
    throw invalid(
      '',
      `Row ${row} opens a quotation mark that takes in the rows after it. Close it or remove it.`,
    );
  }
  if (cells.length > names.length && cells.findLastIndex(isFilled) >= names.length) {
    throw invalid(
      '',
      `Row ${row} has ${cells.length} cells, but the header has ${names.length}. Put quotation marks around a value that holds ${JSON.stringify(delimiter)}.`,
    );
  }
  return cells;
}

export function readTable(text: string, header: Header, positions: readonly number[]): Table {
  const capacity = countRows(text, header);
  const wanted = [...new Set(positions)];
  if (capacity * wanted.length > MOST_CELLS) {
    throw noAnswer(
      '',
      `${capacity} rows of ${wanted.length} columns pass the limit of ${MOST_CELLS} cells read. Use fewer covariates or strata.`,
    );
  }
  const rowNumbers = new Uint32Array(capacity);
  const readers = wanted.map((position) => ({
    position,
    known: new Map<string, number>(),
    column: {
      name: header.names[position],
      texts: [] as string[],
      codes: new Uint32Array(capacity),
      rowNumbers,
    },
  }));
  const records = new Records(text, header.delimiter, header.offset);
  nextRow(records, header, header.row);
  let [count, emptyRows] = [0, 0];
  for (let row = header.row + 1; !records.done; row++) {
    const cells = nextRow(records, header, row);
    if (!cells.some(isFilled)) {
      emptyRows++;
      continue;
    }
    if (count === capacity)
      throw invalid('', 'A row holds nothing but delimiters and quotation marks. Remove it.');
    for (const { position, known, column } of readers) {
      const raw = cells[position] ?? '';
      let code = known.get(raw);
      if (code === undefined) {
        code = column.texts.push(tidy(raw)) - 1;
        if (known.size < REMEMBERED_TEXTS) known.set(raw, code);
      }
      column.codes[count] = code;
    }
    rowNumbers[count++] = row;
  }
  const columns = new Map(readers.map(({ position, column }) => [position, column]));
  return { columns, rowNumbers: rowNumbers.subarray(0, count), emptyRows };
}
