// The rows still in the analysis, and an account of every row that has left it.
import type { RowQuery } from '../../schemas/row-query.ts';
import type { LeftOutReason, RowReport } from '../../schemas/row-report.ts';
import { invalid, noAnswer } from '../numerics/refusal.ts';
import { type Column, cellFault, keyOf, levelsOf, mapCells, quote, quoteAll, type Rows } from './column.ts';

const USUAL_MISSING = ['.', 'NA', 'N/A', '#N/A', 'NaN', 'NULL'];

const LISTED_ROWS = 10;

export class Selection {
  rows: Rows;
  readonly leftOut: RowReport['leftOut'] = [];
  private readonly rowNumbers: Uint32Array;
  private readonly query: RowQuery;
  private readonly missingKeys: Set<string>;

  constructor(rowNumbers: Uint32Array, query: RowQuery) {
    if (rowNumbers.length === 0) throw invalid('', 'The file has no rows below its header.');
    this.rows = Array.from(rowNumbers, (_, row) => row);
    this.rowNumbers = rowNumbers;
    this.query = query;
    this.missingKeys = new Set(['', ...(query.missingValues ?? USUAL_MISSING).map(keyOf)]);
  }

  isMissing(text: string): boolean {
    return this.missingKeys.has(keyOf(text));
  }

  /** `leaves` is asked about each index into `rows`. Refuses to leave none. */
  drop(reason: LeftOutReason, leaves: (i: number) => boolean | number): void {
    const gone: number[] = [];
    const kept: number[] = [];
    for (let i = 0; i < this.rows.length; i++) (leaves(i) ? gone : kept).push(this.rows[i]);
    if (gone.length === 0) return;
    if (kept.length === 0)
      throw noAnswer('', `No row is left to analyse: the last ${gone.length} went as ${reason}.`);
    this.rows = kept;
    let entry = this.leftOut.find((earlier) => earlier.reason === reason);
    if (!entry) {
      entry = { reason, count: 0, firstRows: [] };
      this.leftOut.push(entry);
    }
    entry.count += gone.length;
    const numbers = gone.slice(0, LISTED_ROWS).map((row) => this.rowNumbers[row]);
    entry.firstRows = [...entry.firstRows, ...numbers].sort((a, b) => a - b).slice(0, LISTED_ROWS);
  }

  /** Files joined end to end repeat their header. */
  dropHeaders(columns: readonly Column[]): void {
    const repeats = (row: number): boolean =>
      columns.every(({ name, texts, codes }) => texts[codes[row]] === name);
    this.drop('repeated-header', (i) => repeats(this.rows[i]));
  }

  keepMatching(column: Column, values: readonly string[]): void {
    const present = new Set(column.texts.map(keyOf));
    const absent = values.find((value) => !present.has(keyOf(value)));
    if (absent !== undefined) {
      throw invalid(
        '/where',
        `where asks for ${quote(absent)} in column ${quote(column.name)}, which holds ${quoteAll(column.texts)}.`,
      );
    }
    const keys = new Set(values.map(keyOf));
    const unwanted = mapCells(column, this.rows, ({ text }) => Number(!keys.has(keyOf(text))));
    this.drop('not-selected', (i) => unwanted[i]);
  }

  /** Refuses a row without a value, unless the query says to leave it out. */
  require(column: Column): void {
    const absent = mapCells(column, this.rows, ({ text, row }) => {
      if (!this.isMissing(text)) return 0;
      if (this.query.missing === 'omit') return 1;
      const real =
        text === '' ? '' : ' If it is a real value, give the true codes for none in missingValues.';
      const rest = `, so its value is missing. Fill it in, or set missing=omit to leave such rows out.${real}`;
      throw cellFault(column, row, 'missing', rest);
    });
    this.drop('missing-value', (i) => absent[i]);
  }

  oneRowEach(subjects: Column): void {
    const { repeats = 'refuse' } = this.query;
    if (repeats === 'all') return;
    this.require(subjects);
    const { rows } = this;
    const { levels, firsts } = levelsOf(subjects, rows);
    if (firsts.length === rows.length) return;
    const chosen = firsts.map(({ row }) => row);
    if (repeats === 'refuse') {
      const i = rows.findIndex((row, at) => row !== chosen[levels[at]]);
      throw cellFault(
        subjects,
        rows[i],
        'repeats',
        `, as is row ${this.rowNumbers[chosen[levels[i]]]}. Set repeats to first or last to keep one row of each subject, or to all if they are different people. If the file holds several endpoints, choose one as in where=PARAMCD:OS.`,
      );
    }
    if (repeats === 'last') for (const [i, row] of rows.entries()) chosen[levels[i]] = row;
    this.drop('repeated-subject', (i) => rows[i] !== chosen[levels[i]]);
  }
}
