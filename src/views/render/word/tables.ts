// Tables in WordprocessingML: ruled above and below, with a heading row that repeats on each page.
import { noAnswer } from '../../../refusal.ts';
import { type Column, type Fact, LONGEST_UNBROKEN, type Table } from '../../document.ts';
import { type Markup, markup } from '../markup.ts';
import { sideBySide } from '../side-by-side.ts';
import { FONT_SIZE, textWidth } from '../svg.ts';
import { caption, INDENT, type Layout, lines, paragraph } from './paragraphs.ts';
import { CELL_MARGIN, TEXT_WIDTH } from './styles.ts';

/** Twentieths of a point at the tables' 9 points, for each pixel of `textWidth`, with room for bold letters. */
const TWIPS = (1.08 * 20 * 9) / FONT_SIZE;

/** A longer cell is wrapped. */
const WIDEST = 0.36 * TEXT_WIDTH;

/** A narrow table is widened by this much at most. */
const MOST_STRETCH = 1.6;

/** Some forty pages. */
const MOST_ROWS = 2000;

type Measured = Column & { width: number };

function widthFor(texts: readonly string[]): number {
  const widest = texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
  return Math.ceil(Math.min(WIDEST, TWIPS * widest + 2 * CELL_MARGIN));
}

const rule = (side: 'top' | 'bottom', eighths: number): Markup =>
  markup`<w:${side} w:val="single" w:sz="${eighths}" w:space="0" w:color="1A1A1A"/>`;

function cell(width: number, content: Markup, heading = false): Markup {
  const ruled = heading && markup`<w:tcBorders>${rule('bottom', 4)}</w:tcBorders><w:vAlign w:val="bottom"/>`;
  return markup`<w:tc><w:tcPr><w:tcW w:w="${width}" w:type="dxa"/>${ruled}</w:tcPr>${content}</w:tc>`;
}

function row(cells: readonly Markup[], heading = false): Markup {
  return markup`<w:tr><w:trPr><w:cantSplit/>${heading && markup`<w:tblHeader/>`}</w:trPr>${cells}</w:tr>`;
}

function grid(widths: readonly number[], rows: readonly Markup[]): Markup {
  const total = widths.reduce((sum, width) => sum + width, 0);
  const margins = ['left', 'right'].map((side) => markup`<w:${side} w:w="${CELL_MARGIN}" w:type="dxa"/>`);
  return markup`<w:tbl><w:tblPr><w:tblW w:w="${total}" w:type="dxa"/><w:tblBorders>${rule('top', 8)}${rule('bottom', 8)}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>${margins}</w:tblCellMar></w:tblPr><w:tblGrid>${widths.map((width) => markup`<w:gridCol w:w="${width}"/>`)}</w:tblGrid>${rows}</w:tbl>`;
}

/** Word joins two tables that nothing parts. */
const PARTING = paragraph('Note', '');

const placed = (words: boolean | undefined, index: number): Layout => ({
  right: !words,
  indented: words && index > 0,
});

function part(columns: readonly Measured[], noted: boolean): Markup {
  const needed = columns.reduce((sum, { width }) => sum + width, 0);
  const widths = columns.map(({ width }) => Math.floor(width * Math.min(MOST_STRETCH, TEXT_WIDTH / needed)));
  const { length } = columns[0].cells;
  const headings = columns.map(({ heading, words }, i) =>
    cell(widths[i], paragraph('TableText', lines(heading, true), { ...placed(words, i), kept: true }), true),
  );
  const body = columns[0].cells.map((_, r) => {
    const kept = length <= LONGEST_UNBROKEN && (noted || r < length - 1);
    return row(
      columns.map(({ cells, words }, i) =>
        cell(widths[i], paragraph('TableText', cells[r], { ...placed(words, i), kept })),
      ),
    );
  });
  return grid(widths, [row(headings, true), ...body]);
}

export function table({ caption: text, columns, note }: Table, number: number): Markup {
  const { length } = columns[0].cells;
  if (length > MOST_ROWS) {
    throw noAnswer(
      '/format',
      `This answer has a table of ${length} rows, and the limit in a Word file is ${MOST_ROWS}. Set format to xlsx.`,
    );
  }
  const measured = columns.map((column) => ({
    ...column,
    width: widthFor([...column.heading.split('\n'), ...column.cells]) + (column.words ? INDENT : 0),
  }));
  const parts = sideBySide(measured, TEXT_WIDTH).map(
    (shown, i, all) => markup`${i > 0 && PARTING}${part(shown, note !== undefined && i === all.length - 1)}`,
  );
  return markup`${caption('Table', number, text)}${parts}${note ? paragraph('Note', note) : PARTING}`;
}

export function factTable(facts: readonly Fact[]): Markup {
  const labels = widthFor(facts.map(([label]) => label));
  const widths = [labels, TEXT_WIDTH - labels];
  const rows = facts.map((texts) =>
    row(texts.map((text, i) => cell(widths[i], paragraph('TableText', text)))),
  );
  return markup`${facts.length > 0 && [grid(widths, rows), PARTING]}`;
}
