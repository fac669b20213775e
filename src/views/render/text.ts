// A document for a terminal: at most 100 columns, and our own symbols in ASCII, which every console shows.

import type { Block, Column, Document, Fact, Table } from '../document.ts';
import { printable } from './printable.ts';
import { sideBySide } from './side-by-side.ts';
import { widthOf, wrapped } from './wrap.ts';

const WIDTH = 100;
const GAP = '  ';

/** A longer cell is wrapped, so that any two columns fit side by side. */
const WIDEST_CELL = 48;

const ASCII: Record<string, string> = {
  α: 'alpha',
  β: 'beta',
  γ: 'gamma',
  ρ: 'rho',
  Δ: 'Delta',
  '−': '-',
  '–': '-',
  '±': '+/-',
  '≥': '>=',
  '≤': '<=',
  '×': 'x',
  '₀': '0',
  '₁': '1',
  '’': "'",
  '∞': 'inf',
  '…': '...',
};
const SYMBOLS = new RegExp(`[${Object.keys(ASCII).join('')}]`, 'g');

function plain(text: string): string {
  return printable(text).replace(SYMBOLS, (symbol) => ASCII[symbol]);
}

function plainLines(text: string, width: number): string[] {
  return wrapped(plain(text), width);
}

interface SetColumn {
  /** The lines of the heading, then of each cell. */
  rows: string[][];
  width: number;
  words?: boolean;
}

function set({ heading, cells, words }: Column): SetColumn {
  const lines = (text: string): string[] => plainLines(text, WIDEST_CELL);
  const rows = [heading.split('\n').flatMap(lines), ...cells.map(lines)];
  return { rows, width: rows.flat().reduce((widest, line) => Math.max(widest, widthOf(line)), 0), words };
}

function gridLines(columns: readonly SetColumn[]): string[] {
  const rowLines = (row: number): string[] => {
    const height = Math.max(...columns.map(({ rows }) => rows[row].length));
    return Array.from({ length: height }, (_, i) =>
      columns
        .map(({ rows, width, words }) => {
          // A heading sits on the rule below it.
          const text = rows[row][row === 0 ? i - (height - rows[0].length) : i] ?? '';
          const padding = ' '.repeat(width - widthOf(text));
          return words ? text + padding : padding + text;
        })
        .join(GAP),
    );
  };
  const [heading, ...body] = columns[0].rows.map((_, row) => rowLines(row));
  return [...heading, columns.map(({ width }) => '-'.repeat(width)).join(GAP), ...body.flat()];
}

function tableLines({ caption, columns, note }: Table): string[] {
  const parts = sideBySide(columns.map(set), WIDTH, GAP.length);
  const grids = parts.flatMap((part, i) => [...(i > 0 ? [''] : []), ...gridLines(part)]);
  return [...plainLines(caption, WIDTH), ...grids, ...(note ? plainLines(note, WIDTH) : [])];
}

function factLines(facts: readonly Fact[]): string[] {
  const indent = Math.max(...facts.map(([label]) => plain(label).length)) + GAP.length;
  return facts.flatMap(([label, value]) =>
    plainLines(value, WIDTH - indent).map((line, i) => (i === 0 ? plain(label) : '').padEnd(indent) + line),
  );
}

function blockLines(block: Block): string[] {
  if ('table' in block) return tableLines(block.table);
  if ('facts' in block) return factLines(block.facts);
  if ('paragraph' in block) return plainLines(block.paragraph, WIDTH);
  return block.warnings.flatMap(({ code, message }) => plainLines(`Warning (${code}): ${message}`, WIDTH));
}

export function toText({ title, subtitle, blocks }: Document): string {
  const head = [title, ...(subtitle ? [subtitle] : [])].flatMap((line) => plainLines(line, WIDTH));
  const parts = [head, ...blocks.map(blockLines)].filter((lines) => lines.length > 0);
  return `${parts.map((lines) => lines.map((line) => line.trimEnd()).join('\n')).join('\n\n')}\n`;
}
