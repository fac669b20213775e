// Numbers with a decimal point or a decimal comma. One column has one convention.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { type Cell, type Column, cellFault, mapCells, type Rows, writtenCells } from './column.ts';

type Mark = NonNullable<RowQuery['decimal']>;

const FORMS: Record<Mark, { pattern: RegExp; separators: RegExp }> = {
  point: {
    pattern: /^[+\-−]?((\d+|[1-9]\d{0,2}([,'’\s]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
    separators: /[,'’\s]/g,
  },
  comma: {
    pattern: /^[+\-−]?((\d+|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
    separators: /[.'’\s]/g,
  },
};

/** Beyond this, sums of squares lose their meaning. */
const LARGEST = 1e12;

/** NaN unless the text is a number with this decimal mark. */
function numberOf(text: string, mark: Mark): number {
  const { pattern, separators } = FORMS[mark];
  return pattern.test(text)
    ? Number(text.replace(separators, '').replace(',', '.').replace('−', '-'))
    : Number.NaN;
}

export function isNumber(text: string): boolean {
  return FORMS.point.pattern.test(text) || FORMS.comma.pattern.test(text);
}

/** What a file says of its numbers beside their own spelling. */
export interface NumberStyle {
  /** In delimited text. */
  delimiter?: string;
  decimal?: Mark;
}

/** For a column in which every mark could be a decimal mark or a thousands separator, as in 1.234. */
function markByDelimiter(column: Column, cells: Cell[], doubtful: Cell, delimiter: string): Mark {
  const mark = doubtful.text.includes('.') ? 'point' : 'comma';
  if (delimiter === ',' && mark === 'point') return mark;
  const usual = delimiter === ';' ? 'comma' : 'point';
  if (mark === usual && cells.every(({ text }) => /[.,]/.test(text))) return mark;
  throw cellFault(
    column,
    doubtful.row,
    'decimal',
    `, which could be ${numberOf(doubtful.text, 'point')} or ${numberOf(doubtful.text, 'comma')}. Set decimal to point or comma.`,
  );
}

function markOf(column: Column, cells: Cell[], delimiter: string): Mark {
  const [notPoint, notComma] = [FORMS.point, FORMS.comma].map(({ pattern }) =>
    cells.find(({ text }) => !pattern.test(text)),
  );
  if (notPoint && notComma) {
    throw cellFault(
      column,
      notPoint.row,
      undefined,
      `, with a decimal comma, but row ${column.rowNumbers[notComma.row]} has a decimal point. Use one of them throughout.`,
    );
  }
  if (notPoint || notComma) return notPoint ? 'comma' : 'point';
  const doubtful = cells.find(({ text }) => /[.,]/.test(text));
  return doubtful ? markByDelimiter(column, cells, doubtful, delimiter) : 'point';
}

export function readNumbers(column: Column, rows: Rows, style: NumberStyle): Float64Array {
  const cells = writtenCells(column, rows);
  const word = cells.find(({ text }) => !isNumber(text));
  if (word) {
    const advice = 'If it stands for no value, add it to missingValues and set missing=omit.';
    throw cellFault(column, word.row, 'missingValues', `, but it must be a number. ${advice}`);
  }
  const mark = style.decimal ?? markOf(column, cells, style.delimiter ?? '\t');
  const checked = (value: number, row: number): number => {
    if (Number.isNaN(value)) throw cellFault(column, row, 'decimal', `, which does not fit decimal=${mark}.`);
    if (Math.abs(value) > LARGEST)
      throw cellFault(column, row, undefined, `, but it must be within ±${LARGEST}.`);
    return value;
  };
  return mapCells(column, rows, ({ text, row }) => checked(numberOf(text, mark), row), checked);
}
