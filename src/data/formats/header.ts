// Which of the top rows holds the column names.
import { keyOf, tidy } from '../values/column.ts';
import type { Header, Value } from './table.ts';

/** Title rows may stand above the header, up to this row. */
export const LAST_HEADER_ROW = 50;

export function namesOf(cells: readonly (Value | undefined)[]): string[] {
  const names = Array.from(cells, (cell) => tidy(String(cell ?? '')));
  return names.slice(0, names.findLastIndex((name) => name !== '') + 1);
}

export interface Scored<Candidate> {
  header: Candidate;
  /** The number of expected headings, or a figure below 1 if there is none. */
  score: number;
}

/** The first candidate that holds the most of the `expected` headings; undefined if all are empty. */
export function bestHeader<Candidate extends Header>(
  candidates: Iterable<Candidate>,
  expected: readonly string[],
): Scored<Candidate> | undefined {
  const keys = new Set(expected.map(keyOf));
  let best: Scored<Candidate> | undefined;
  for (const header of candidates) {
    const { names } = header;
    const found = new Set(names.map(keyOf).filter((key) => keys.has(key))).size;
    // Where no heading is known, the widest row is the one to show in the refusal.
    const score = found > 0 ? found : names.length / (names.length + 1);
    if (score > (best?.score ?? 0)) best = { header, score };
  }
  return best;
}
