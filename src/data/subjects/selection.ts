// The rows still in the analysis, and an account of every row that has left it.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { LeftOutReason, RowReport } from '../../../schemas/analysis/row-report.ts';
import type { Warning } from '../../../schemas/common.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import {
  type Column,
  cellFault,
  keyOf,
  levelsOf,
  mapCells,
  quote,
  quoteAll,
  type Rows,
  textIn,
  textsIn,
} from '../values/column.ts';
import { flagOf } from '../values/flags.ts';
import { labelsOf, nearMissWarnings } from '../values/labels.ts';
import { missingTest } from '../values/missing-codes.ts';

const LISTED_ROWS = 10;

/**
 * False if no two rows have the same key, as sorted hashes show. A table of half a million ids would cost
 * more than the rest of the analysis, and grow faster than the file.
 */
function mayRepeat(column: Column, rows: Rows): boolean {
  const hashes = mapCells(column, rows, ({ text }) => {
    const key = keyOf(text);
    let [high, low] = [0, 0];
    for (let i = 0; i < key.length; i++) {
      high = Math.imul(high ^ key.charCodeAt(i), 0x9e3779b1) + 1;
      low = Math.imul(low ^ key.charCodeAt(i), 0x01000193) + 1;
    }
    return (high >>> 11) * 2 ** 32 + (low >>> 0);
  }).sort();
  return hashes.some((hash, i) => i > 0 && hash === hashes[i - 1]);
}

export class Selection {
  rows: Rows;
  readonly leftOut: RowReport['leftOut'] = [];
  readonly warnings: Warning[] = [];
  readonly isMissing: (text: string) => boolean;
  private readonly rowNumbers: Uint32Array;
  private readonly query: RowQuery;

  constructor(rowNumbers: Uint32Array, query: RowQuery) {
    if (rowNumbers.length === 0) throw invalid('', 'The file has no rows below its header.');
    this.rows = new Array<number>(rowNumbers.length).fill(0).map((_, row) => row);
    this.rowNumbers = rowNumbers;
    this.query = query;
    this.isMissing = missingTest(query.missingValues);
  }

  /** `leaves` is asked about each index into `rows`. Refuses to leave none. */
  drop(reason: LeftOutReason, leaves: (i: number) => boolean | number): void {
    if (!this.rows.some((_, i) => leaves(i))) return;
    const gone = this.rows.filter((_, i) => leaves(i));
    const kept = this.rows.filter((_, i) => !leaves(i));
    if (kept.length === 0)
      throw noAnswer('', `No row is left to analyse: the last ${gone.length} were left out as ${reason}.`);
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
      columns.every((column) => textIn(column, row).toLowerCase() === column.name.toLowerCase());
    this.drop('repeated-header', (i) => repeats(this.rows[i]));
  }

  keepMatching(column: Column, values: readonly string[]): void {
    const present = new Set(textsIn(column).map(keyOf));
    const absent = values.find((value) => !present.has(keyOf(value)));
    if (absent !== undefined) {
      throw invalid(
        '/where',
        `where asks for ${quote(absent)} in column ${quote(column.name)}, which holds ${quoteAll(textsIn(column))}.`,
      );
    }
    const keys = new Set(values.map(keyOf));
    const { labels, levels } = labelsOf(column, this.rows);
    const unwanted = labels.map(({ text }) => !keys.has(keyOf(text)));
    const others = labels.filter((_, level) => unwanted[level]);
    // The codes of ADaM's parameters are often one letter apart.
    if (keyOf(column.name) !== 'paramcd')
      this.warnings.push(...nearMissWarnings(column, others, values, 'left out'));
    this.drop('not-selected', (i) => unwanted[levels[i]]);
  }

  /** Refuses a row without a value, unless the query says to leave it out. */
  require(column: Column): void {
    const absent = mapCells(column, this.rows, ({ text, row }) => {
      if (!this.isMissing(text)) return 0;
      if (this.query.missing === 'omit') return 1;
      const ofFlag = textsIn(column).some((other) => flagOf(other) === 1) && !this.query.blank;
      const blank = ofFlag ? ' If an empty flag means no, set blank=no.' : '';
      const real =
        text === '' ? blank : ' If it is a real value, give the true codes for none in missingValues.';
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
    if (!mayRepeat(subjects, rows)) return;
    const { levels, firsts } = levelsOf(subjects, rows);
    if (firsts.length === rows.length) return;
    const chosen = firsts.map(({ row }) => row);
    if (repeats === 'refuse') {
      const i = rows.findIndex((row, at) => row !== chosen[levels[at]]);
      throw cellFault(
        subjects,
        rows[i],
        'repeats',
        `, as is row ${this.rowNumbers[chosen[levels[i]]]}. Set repeats to first or last to keep one row of each subject, or to all if they are different people. If the file holds several endpoints, choose one with where.`,
      );
    }
    if (repeats === 'last') for (const [i, row] of rows.entries()) chosen[levels[i]] = row;
    this.drop('repeated-subject', (i) => rows[i] !== chosen[levels[i]]);
  }
}
