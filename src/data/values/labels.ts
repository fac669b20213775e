// Every label of a column, with its count and the meaning that it was given.
import type { LabelReading } from '../../../schemas/analysis/row-report.ts';
import type { Warning } from '../../../schemas/common.ts';
import { type Cell, type Column, levelsOf, quote, type Rows, shortened } from './column.ts';
import { isNearMiss } from './spelling.ts';

const LISTED_LABELS = 200;
const NAMED_IN_WARNING = 5;

export interface Label extends Cell {
  count: number;
}

/** In the order of the file, and each row's index into them. */
export function labelsOf(column: Column, rows: Rows): { labels: Label[]; levels: Float64Array } {
  const { levels, firsts } = levelsOf(column, rows);
  const labels = firsts.map((cell) => ({ ...cell, count: 0 }));
  for (const level of levels) labels[level].count++;
  return { labels, levels };
}

/** Notes the labels on the column, for the answer. Of too many, the commonest are kept. */
export function noteLabels(
  column: Column,
  labels: readonly Label[],
  meaning: (label: Label) => string,
): void {
  const listed =
    labels.length > LISTED_LABELS
      ? labels.toSorted((a, b) => b.count - a.count).slice(0, LISTED_LABELS)
      : labels;
  column.values = listed.map(
    (label): LabelReading => ({
      value: shortened(label.text, 200),
      count: label.count,
      readAs: meaning(label),
    }),
  );
  if (listed !== labels) column.readAs = `${labels.length} labels, of which the commonest are listed`;
}

/** As in: "placbo" (2 rows, first in row 7). */
export function describeLabels(column: Column, labels: readonly Label[]): string {
  const described = labels.slice(0, NAMED_IN_WARNING).map(({ text, row, count }) => {
    const first = `row ${column.rowNumbers[row]}`;
    return `${quote(text)} (${count === 1 ? first : `${count} rows, first in ${first}`})`;
  });
  return described.join(', ') + (labels.length > NAMED_IN_WARNING ? ' and more' : '');
}

/** Warns of `others` that are spelled nearly as one of `wanted`. `fate` says what became of their rows. */
export function nearMissWarnings(
  column: Column,
  others: readonly Label[],
  wanted: readonly string[],
  fate: string,
): Warning[] {
  return wanted.flatMap((label) => {
    const near = others.slice(0, 10 * LISTED_LABELS).filter(({ text }) => isNearMiss(text, label));
    const message = `Column ${quote(column.name)} has ${describeLabels(column, near)}, which may be a slip for ${quote(label)}. Such rows were ${fate}.`;
    return near.length > 0 ? [{ code: 'label-near-miss', message }] : [];
  });
}
