// An answer as a workbook: its tables as they are printed, its figures at full precision, and what it assumes.
import type { Block, Document, Fact, Table } from '../../document.ts';
import { printable } from '../printable.ts';
import { gridOf } from '../records.ts';
import { widthOf, wrapped } from '../wrap.ts';
import { type Cell, type Look, type Sheet, workbookFile } from './file.ts';

const [NARROWEST, WIDEST] = [11, 44];

/** Running text takes a row for each line, since a cell does not wrap across its neighbours. */
const LINE = 110;

const BOLD: Look = { bold: true };

/** As we write figures. 007 is a name, and so is anything with more digits than a number holds. */
const FIGURE = /^[−-]?(?:0|[1-9]\d{0,9})(?:\.(\d{1,8}))?(e-?\d{1,2}|%)?$/;

/** A printed figure as a number that Excel shows with the same digits. */
function figureCell(text: string): Cell {
  const match = FIGURE.exec(text);
  if (!match) return { value: text, look: { align: 'right' } };
  const [, decimals = '', ending = ''] = match;
  const digits = decimals ? `0.${'0'.repeat(decimals.length)}` : '0';
  const value = Number(text.replace('−', '-').replace('%', 'e-2'));
  return { value, look: { numberFormat: digits + (ending.startsWith('e') ? 'E+00' : ending) } };
}

const textRows = (text: string, look?: Look): Cell[][] =>
  wrapped(printable(text), LINE).map((value) => [{ value, look }]);

function tableRows({ caption, columns, note }: Table): Cell[][] {
  const headings = columns.map(({ heading, words }): Cell => {
    const align = words ? 'left' : 'right';
    return { value: heading.replaceAll('\n', ' '), look: { bold: true, ruled: true, align } };
  });
  const body = columns[0].cells.map((_, r) =>
    columns.map(({ cells, words }) =>
      words ? { value: cells[r], look: { wrapped: true } } : figureCell(cells[r]),
    ),
  );
  return [...textRows(caption, BOLD), headings, ...body, ...(note ? textRows(note) : [])];
}

function factRow([label, value]: Fact): Cell[] {
  return [{ value: label, look: { wrapped: true } }, { value }];
}

function blockRows(block: Block): Cell[][] {
  if ('table' in block) return tableRows(block.table);
  if ('facts' in block) return block.facts.map(factRow);
  if ('paragraph' in block) return textRows(block.paragraph);
  return block.warnings.flatMap(({ code, message }) => textRows(`Warning (${code}): ${message}`, BOLD));
}

/** Wide enough for each cell that has a neighbour to its right. The last of a row may run on. */
function widthsOf(rows: readonly Cell[][]): number[] {
  const widths: number[] = [];
  for (const cells of rows) {
    for (const [c, { value, look }] of cells.entries()) {
      const fixed = typeof value === 'string' && (c < cells.length - 1 || look?.wrapped || look?.align);
      const needed = fixed ? widthOf(value) + 2 : 0;
      widths[c] = Math.min(WIDEST, Math.max(widths[c] ?? NARROWEST, needed));
    }
  }
  return widths;
}

function documentRows({ title, subtitle, blocks }: Document): Cell[][] {
  const parts = blocks.map(blockRows).filter((rows) => rows.length > 0);
  return [
    [{ value: title, look: BOLD }],
    ...(subtitle ? [[{ value: subtitle }]] : []),
    ...parts.flatMap((rows) => [[], ...rows]),
  ];
}

function dataSheet(records: readonly object[]): Sheet {
  const { names, rows } = gridOf(records);
  const headings = names.map((value) => ({ value, look: { bold: true, ruled: true } }));
  return {
    name: 'Data',
    rows: [headings, ...rows.map((values) => values.map((value) => ({ value })))],
    widths: names.map((name) => Math.min(WIDEST, Math.max(NARROWEST, name.length + 3))),
    frozen: true,
  };
}

function readingSheet(name: string, documents: readonly Document[]): Sheet {
  const rows = documents.flatMap((document, i) => [...(i > 0 ? [[]] : []), ...documentRows(document)]);
  return { name, rows, widths: widthsOf(rows) };
}

export function toWorkbook(
  document: Document,
  records: readonly object[],
  assumptions: readonly Document[] = [],
): Uint8Array {
  return workbookFile(document.title, [
    readingSheet('Summary', [document]),
    dataSheet(records),
    ...(assumptions.length > 0 ? [readingSheet('Assumptions', assumptions)] : []),
  ]);
}
