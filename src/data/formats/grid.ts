// Rows laid out for people, in text or in a sheet: labels may stand under the header, and totals at the end.
import { keyOf, tidy } from '../values/column.ts';
import { RECENT_DAY, readDate } from '../values/date-text.ts';
import { isNumber } from '../values/numbers.ts';
import { type Header, isFilled, type TableBuilder, type Value } from './table.ts';

export interface GridRow {
  /** As a spreadsheet shows it. */
  row: number;
  cells: (Value | undefined)[];
}

/** The first rows, which show what the file's subjects look like. */
export const SAMPLED_ROWS = 50;

const MOST_LABEL_ROWS = 3;
const MOST_FOOTER_ROWS = 10;

const CLOSING_WORD =
  /^\W*(eof|end( of (file|data|report|export|listing))?|(grand )?totals?|sum|summe|gesamt)\W*$/;
const CLOSING_PHRASE =
  /^\W*((totals?|count|mean|average|median|sd|min|max|notes?|source|generated|exported|printed|created|page)(?![\w-])|n ?=|\d+ (rows?|records?|subjects?|patients?|observations?)\b)/;
const UNIT = /^[([].*[)\]]$|^(day|week|month|year)s$/;

const textOf = (cell: Value | undefined): string => keyOf(tidy(String(cell ?? '')));

/** S01 is like S02. */
const shape = (text: string): string => text.replace(/\d+/g, '0');

function isFigure(text: string): boolean {
  const orders = ['day-first', 'month-first'] as const;
  return isNumber(text) || orders.some((order) => !Number.isNaN(readDate(text, order, RECENT_DAY)));
}

/** A row of labels or units has no number or date, and no cell like those below it. */
function isLabelRow({ cells }: GridRow, below: readonly GridRow[], names: readonly string[]): boolean {
  const filled = names.map((_, at) => ({ at, text: textOf(cells[at]) })).filter(({ text }) => text !== '');
  if (filled.some(({ text }) => isFigure(text))) return false;
  // A header that is given twice is counted as such.
  if (filled.every(({ at, text }) => text === keyOf(names[at]))) return false;
  if (below.length < 2 || (filled.length < 2 && !filled.some(({ text }) => UNIT.test(text)))) return false;
  return filled.every(({ at, text }) => below.every((row) => shape(textOf(row.cells[at])) !== shape(text)));
}

/** Whether a row has a word, such as an arm or an id, like that of an earlier row in the same column. */
function isLikeSubject({ cells }: GridRow, earlier: readonly GridRow[]): boolean {
  return cells.some((cell, at) => {
    const text = typeof cell === 'string' ? textOf(cell) : '';
    return (
      text !== '' &&
      !isFigure(text) &&
      earlier.some((other) => shape(textOf(other.cells[at])) === shape(text))
    );
  });
}

/** The opening words of a row that could close the table; undefined for any other. */
function closingOf({ cells }: GridRow, width: number): string | undefined {
  const first = cells.find(isFilled);
  if (typeof first !== 'string') return undefined;
  const text = first.trim().toLowerCase();
  if (CLOSING_WORD.test(text)) return text;
  if (!CLOSING_PHRASE.test(text) && !/\S\s+\S+\s+\S/.test(text)) return undefined;
  const filled = cells.filter(isFilled).length;
  return (CLOSING_PHRASE.test(text) ? filled < width : filled === 1 && width > 2) ? text : undefined;
}

function* filledRows(rows: Iterable<GridRow>, builder: TableBuilder): Generator<GridRow, undefined> {
  for (const row of rows) {
    if (row.cells.some(isFilled)) yield row;
    else builder.emptyRows++;
  }
}

/** Feeds the rows below the header to `builder`. Returns the header with the labels that stood under it. */
export function readGrid(rows: Iterable<GridRow>, header: Header, builder: TableBuilder): Header {
  const { names } = header;
  const filled = filledRows(rows, builder);
  const sample: GridRow[] = [];
  for (let next = filled.next(); !next.done; next = filled.next()) {
    if (sample.push(next.value) === SAMPLED_ROWS) break;
  }
  let labels = names.map(() => '');
  for (let n = 0; n < MOST_LABEL_ROWS && sample.length > 0; n++) {
    if (!isLabelRow(sample[0], sample.slice(1), names)) break;
    const [{ row, cells }] = sample.splice(0, 1);
    labels = labels.map((label, at) => `${label} ${tidy(String(cells[at] ?? ''))}`.trim());
    builder.setAside.push({ reason: 'label-row', row });
  }

  // Closing rows wait to see whether a subject follows. Words that open one subject's row close nothing.
  let waiting: (GridRow & { closing: string })[] = [];
  const ordinary = new Set<string>();
  const take = (next: GridRow): void => {
    const closing = closingOf(next, names.length);
    const fresh = closing !== undefined && !ordinary.has(closing);
    if (fresh && waiting.length < MOST_FOOTER_ROWS && waiting.every((row) => row.closing !== closing)) {
      waiting.push({ ...next, closing });
      return;
    }
    for (const row of waiting) {
      if (ordinary.size < SAMPLED_ROWS) ordinary.add(row.closing);
      builder.add(row.row, row.cells);
    }
    if (waiting.length > 0) waiting = [];
    builder.add(next.row, next.cells);
  };
  sample.forEach(take);
  for (const row of filled) take(row);
  const subjects = sample.filter(({ row }) => row < waiting[0]?.row);
  const lastSubject = waiting.findLastIndex((next) => isLikeSubject(next, subjects));
  waiting.forEach(({ row, cells }, i) => {
    if (i <= lastSubject) builder.add(row, cells);
    else builder.setAside.push({ reason: 'footer', row });
  });
  return { ...header, labels };
}
