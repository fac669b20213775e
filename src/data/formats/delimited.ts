// Delimited text: CSV in its dialects, and what R's write.table saves.
import { invalid } from '../../refusal.ts';
import { type GridRow, readGrid, SAMPLED_ROWS } from './grid.ts';
import { bestHeader, LAST_HEADER_ROW, namesOf } from './header.ts';
import { Records } from './records.ts';
import {
  type Header,
  isFilled,
  LONGEST_LINE,
  lineTooLong,
  MOST_LINES,
  MOST_ROWS,
  type OpenFile,
  type Search,
  type Table,
  TableBuilder,
  tooManyRows,
} from './table.ts';

const DELIMITERS = [',', ';', '\t', '|'];

interface TextHeader extends Header {
  delimiter: string;
  /** Where its line starts in the text. */
  offset: number;
}

function* topLines(text: string, delimiters: readonly string[]): Generator<TextHeader> {
  const lines = text.slice(0, 2 * LONGEST_LINE).matchAll(/([^\r\n]*)(?:\r\n|\r|\n|$)/g);
  let row = 0;
  for (const { 1: line, index: offset } of lines) {
    if (++row > LAST_HEADER_ROW) return;
    for (const delimiter of delimiters) {
      // A title may have an unmatched quotation mark.
      const names = namesOf(new Records(line, delimiter).next() ?? line.split(delimiter));
      yield { names, delimiter, row, offset };
    }
  }
}

/** Spaces, which part the words of any title, are the delimiter only if no other finds two headings. */
function findHeader(text: string, expected: readonly string[]): TextHeader {
  const best = bestHeader(topLines(text, DELIMITERS), expected);
  if (!best) throw invalid('', 'The file is empty. Send a row of column names and one row for each subject.');
  if (best.score >= 2 || best.header.names.length > 1) return best.header;
  const spaced = bestHeader(topLines(text, [' ']), expected);
  return spaced && spaced.score > best.score && spaced.score >= 2 ? spaced.header : best.header;
}

/** The lines below the header that hold something. Refuses an oversize file before any of it is parsed. */
function countRows(text: string, { offset, delimiter, row }: TextHeader): number {
  const filled = new RegExp(`[^\\s"${delimiter}]`);
  const ending = /\r\n?|\n/g;
  let [lines, rows] = [0, -1];
  for (let start = offset; start < text.length; lines++) {
    ending.lastIndex = start;
    const end = ending.test(text) ? ending.lastIndex : text.length;
    if (end - start > LONGEST_LINE) throw lineTooLong(row + lines);
    if (filled.test(text.slice(start, end))) rows++;
    if (rows > MOST_ROWS || lines > MOST_LINES) throw tooManyRows();
    start = end;
  }
  return rows;
}

/** Every record from the header's on. Refuses a quotation mark that runs over other rows. */
function* recordsOf(text: string, { names, delimiter, offset, row: first }: TextHeader): Generator<GridRow> {
  const records = new Records(text, delimiter, offset);
  const swallowsRows = (cell: string): boolean =>
    /[\r\n]/.test(cell) && cell.split(delimiter, names.length).length >= names.length;
  for (let row = first; !records.done; row++) {
    const cells = records.next();
    if (!cells || (records.spansLines && cells.some(swallowsRows))) {
      throw invalid(
        '',
        `Row ${row} opens a quotation mark that takes in the rows after it. Close it or remove it.`,
      );
    }
    yield { row, cells };
  }
}

/** write.table opens each row with a name of its own, quoted or else a whole number, which has no heading. */
function hasRowNames(text: string, header: TextHeader): boolean {
  const rows: GridRow['cells'][] = [];
  for (const { cells } of recordsOf(text, header)) {
    if (cells.some(isFilled) && rows.push(cells) > SAMPLED_ROWS) break;
  }
  const [headings, ...below] = rows;
  const width = header.names.length;
  if (headings?.length !== width || below.some((cells) => cells.length !== width + 1)) return false;
  if (!below.some((cells) => isFilled(cells[width]))) return false;
  const names = below.map(([name]) => name);
  const quoted = text[header.offset] === '"';
  return (
    new Set(names).size === names.length && (quoted || names.every((name) => /^[1-9]\d*$/.test(String(name))))
  );
}

/** Refuses a row whose cells cannot be the header's columns. */
function* rowsOf(text: string, header: TextHeader, capacity: number): Generator<GridRow> {
  const { names, delimiter } = header;
  const rowNames = hasRowNames(text, header);
  let count = 0;
  for (const record of recordsOf(text, header)) {
    const { row, cells } = record;
    if (row === header.row) continue;
    const used = cells.findLastIndex(isFilled) + 1;
    if (used > 0 && ++count > capacity)
      throw invalid('', 'A row holds nothing but delimiters and quotation marks. Remove it.');
    const named = rowNames && cells.length > 1;
    if (named) cells.shift();
    // Between spaces an empty cell cannot be seen, and without its name a row has moved.
    const short = (rowNames || delimiter === ' ') && used > 1 && cells.length < names.length;
    if (short || used - Number(named) > names.length) {
      const advice = short
        ? 'Write NA for a missing value.'
        : `Put quotation marks around a value that holds ${JSON.stringify(delimiter)}.`;
      throw invalid(
        '',
        `Row ${row} has ${cells.length} cells, but the header has ${names.length}. ${advice}`,
      );
    }
    yield record;
  }
}

export function openDelimited(text: string, { expected }: Search): OpenFile {
  const header = findHeader(text, expected);
  if (!/[\r\n]/.test(text)) {
    throw invalid(
      '',
      'The body is a single line, and is not a JSON object. Send a file with curl --data-binary @file or -F file=@file, as curl -d removes line breaks.',
    );
  }
  const read = (positions: readonly number[]): Table => {
    const capacity = Math.max(0, countRows(text, header));
    const builder = new TableBuilder(positions, capacity);
    return builder.finish(readGrid(rowsOf(text, header, capacity), header, builder));
  };
  return { format: 'delimited', header, read };
}
