// What the tables of adaptive answers share.
import type { Warning } from '../../../schemas/common.ts';
import { type Block, type Fact, factBlocks, type Table, tableBlocks } from '../document.ts';
import { significant } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import type { Tabular } from '../render/table-formats.ts';
import { CONFIDENTIAL } from '../words.ts';

interface Parts {
  title: string;
  subtitle?: string;
  /** Whether it reveals interim outcomes. */
  unblinded: boolean;
  facts?: Fact[];
  tables: Table[];
  /** The rows of a spreadsheet, and what belongs to the answer as a whole. */
  records: object[];
  whole?: object;
  warnings: Warning[];
}

export function tabular({
  title,
  subtitle,
  unblinded,
  facts = [],
  tables,
  records,
  whole = {},
  warnings,
}: Parts): Tabular {
  const notice: Block[] = unblinded ? [{ paragraph: CONFIDENTIAL }] : [];
  const filled = tables.filter(({ columns }) => columns.length > 0);
  return {
    document: () => ({
      title,
      subtitle,
      blocks: [...notice, ...factBlocks(facts), { warnings }, ...tableBlocks(filled)],
    }),
    records: () => closedWith(records, whole, warnings),
  };
}

/** An effect whose scale the answer does not say. */
export function estimate(value: number): string {
  return significant(value, 4);
}

export function range({ lower, upper }: { lower: number; upper: number }): string {
  return `${estimate(lower)} to ${estimate(upper)}`;
}

/** "stop-efficacy" as "stop: efficacy". */
export function decisionWords(decision: string): string {
  return decision.replace('stop-', 'stop: ').replaceAll('-', ' ');
}

/** Every value under its path in the JSON, such as endpoint.sd. A list of plain values stays on one line. */
export function pathFacts(
  value: unknown,
  path = '',
  written: (value: number) => string = significant,
): Fact[] {
  if (value === null || value === undefined) return [];
  const plain = (item: unknown): string => (typeof item === 'number' ? written(item) : String(item));
  if (typeof value !== 'object') return [[path, plain(value)]];
  if (Array.isArray(value) && value.every((item) => item === null || typeof item !== 'object'))
    return [[path, value.map(plain).join(', ')]];
  return Object.entries(value).flatMap(([key, item]) =>
    pathFacts(item, Array.isArray(value) ? `${path}[${key}]` : `${path}${path && '.'}${key}`, written),
  );
}
