// What a view says, apart from how it is written out. Every string here is plain text.
import type { Warning } from '../../schemas/common.ts';
import type { Markup } from './render/markup.ts';

export interface Column {
  /** A line break in it is kept. */
  heading: string;
  cells: string[];
  /** Words, set to the left; figures are set to the right. */
  words?: boolean;
}

/** The first column names the rows. */
export interface Table {
  caption: string;
  columns: Column[];
  note?: string;
}

/** A table with more rows may break across printed pages. */
export const LONGEST_UNBROKEN = 25;

export type Fact = [label: string, value: string];

/** What both a terminal and a page can show. */
export type Block = { paragraph: string } | { facts: Fact[] } | { table: Table } | { warnings: Warning[] };

export type PageBlock =
  | Block
  | { heading: string }
  | { notice: string }
  | { items: string[] }
  | { links: { href: string; text: string; about: string }[] }
  | { code: string }
  | { drawing: Markup; caption: string };

export const MARKINGS = {
  closed: 'Confidential. Closed report: unblinded outcomes',
  coded: 'Confidential. Coded report: outcomes by arm',
  open: 'Open report: arms pooled',
};
export type Marking = keyof typeof MARKINGS;

export interface Document<Content = Block> {
  title: string;
  subtitle?: string;
  /** The version of a committee's paper, which heads each printed page. */
  marking?: Marking;
  blocks: Content[];
}

export const ABSENT = '–';

/** A column of figures, or none at all if no row has one. */
export function column<Row, Value>(
  heading: string,
  rows: readonly Row[],
  value: (row: Row, index: number) => Value | null | undefined,
  written: (value: Value) => string = String,
): Column[] {
  const values = rows.map(value);
  if (values.every((entry) => entry === null || entry === undefined)) return [];
  const cells = values.map((entry) => (entry === null || entry === undefined ? ABSENT : written(entry)));
  return [{ heading, cells }];
}

export function wordColumn<Row>(
  heading: string,
  rows: readonly Row[],
  value: (row: Row, index: number) => string | null | undefined,
): Column[] {
  return column(heading, rows, value).map((entry) => ({ ...entry, words: true }));
}

/** A fact, or none if there is no value. */
export function fact<Value>(
  label: string,
  value: Value | null | undefined,
  written: (value: Value) => string = String,
): Fact[] {
  return value === null || value === undefined ? [] : [[label, written(value)]];
}

export function tableBlocks(tables: readonly Table[]): Block[] {
  return tables.map((table) => ({ table }));
}

export function factBlocks(facts: Fact[]): Block[] {
  return facts.length > 0 ? [{ facts }] : [];
}
