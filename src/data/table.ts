// Reads the wanted columns of a delimited file, and nothing else of it.
import { CsvError, parse } from 'csv-parse/sync';
import { invalid, noAnswer } from '../numerics/refusal.ts';
import { type Column, tidy } from './column.ts';
import { type Header, LONGEST_LINE } from './header.ts';

export const MOST_ROWS = 500_000;

/** Empty ones included: a spreadsheet may save all of its 1,048,576. */
const MOST_LINES = 1_100_000;

/** Rows times the columns read, which bounds memory. */
const MOST_CELLS = 6_000_000;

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

/** Refuses a row whose cells cannot be the header's columns. */
function checkShape(cells: string[], { names, delimiter }: Header, row: number, quoted: boolean): void {
  if (cells.length > names.length && cells.slice(names.length).some((cell) => tidy(cell) !== '')) {
    throw invalid(
      '',
      `Row ${row} has ${cells.length} cells, but the header has ${names.length}. Put quotation marks around a value that holds ${JSON.stringify(delimiter)}.`,
    );
  }
  const swallows = (cell: string): boolean =>
    /[\r\n]/.test(cell) && cell.split(delimiter).length >= names.length;
  if (quoted && cells.some(swallows)) {
    throw invalid(
      '',
      `Row ${row} opens a quotation mark that takes in the rows after it. Close it or remove it.`,
    );
  }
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
  const body = text.slice(header.offset);
  const quoted = body.includes('"');
  let [row, count, emptyRows] = [header.row - 1, 0, 0];

  const take = (cells: string[]): null => {
    if (++row === header.row) return null;
    if (cells.every((cell) => /^[\s"]*$/.test(cell) || tidy(cell) === '')) {
      emptyRows++;
      return null;
    }
    checkShape(cells, header, row, quoted);
    if (count === capacity) throw invalid('', `Row ${row} holds nothing but delimiters in quotation marks.`);
    for (const { position, known, column } of readers) {
      const raw = cells[position] ?? '';
      let code = known.get(raw);
      if (code === undefined) {
        code = column.texts.push(tidy(raw)) - 1;
        known.set(raw, code);
      }
      column.codes[count] = code;
    }
    rowNumbers[count++] = row;
    return null;
  };

  try {
    parse(body, {
      delimiter: header.delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      // Trimming is slow, and is needed only to see a quotation mark behind a space.
      ltrim: body.includes(`${header.delimiter} "`),
      on_record: take,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw invalid('', `Row ${row + 1} has a quotation mark that is not closed. Close it or remove it.`);
  }
  const columns = new Map(readers.map(({ position, column }) => [position, column]));
  return { columns, rowNumbers: rowNumbers.subarray(0, count), emptyRows };
}
