// Where the column names stand, and what separates them.
import { invalid } from '../../refusal.ts';
import { keyOf, tidy } from '../values/column.ts';
import { Records } from './records.ts';

const DELIMITERS = [',', ';', '\t', '|'];

/** Title rows may stand above the header, up to this row. */
const LAST_HEADER_ROW = 50;

export const LONGEST_LINE = 100_000;

export interface Header {
  names: string[];
  delimiter: string;
  /** Counted from 1. */
  row: number;
  /** Where its line starts in the text. */
  offset: number;
}

function splitLine(line: string, delimiter: string): string[] {
  // A title may have an unmatched quotation mark.
  const names = (new Records(line, delimiter).next() ?? line.split(delimiter)).map(tidy);
  return names.slice(0, names.findLastIndex((name) => name !== '') + 1);
}

/** The first of the top lines that holds the most of the `expected` headings, by whichever delimiter. */
export function findHeader(text: string, expected: readonly string[]): Header {
  if (text.startsWith('PK\u0003\u0004') || text.slice(0, 512).includes('\0')) {
    throw invalid('', 'The body is not text. Save a workbook or a SAS data set as CSV, and send that.');
  }
  const keys = new Set(expected.map(keyOf));
  const lines = text.slice(0, 2 * LONGEST_LINE).matchAll(/([^\r\n]*)(?:\r\n|\r|\n|$)/g);
  let best: Header | undefined;
  let bestScore = 0;
  let row = 0;
  for (const { 1: line, index: offset } of lines) {
    if (++row > LAST_HEADER_ROW) break;
    for (const delimiter of DELIMITERS) {
      const names = splitLine(line, delimiter);
      const found = new Set(names.map(keyOf).filter((key) => keys.has(key))).size;
      // Where no heading is known, the widest line is the one to show in the refusal.
      const score = found > 0 ? found : names.length / (names.length + 1);
      if (score > bestScore) [best, bestScore] = [{ names, delimiter, row, offset }, score];
    }
  }
  if (!best) throw invalid('', 'The file is empty. Send a row of column names and one row for each subject.');
  return best;
}
