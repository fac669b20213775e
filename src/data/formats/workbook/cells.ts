// The rows of a worksheet, each cell as its value.
import type { Buffer } from 'node:buffer';
import { storedDate } from '../../values/date-text.ts';
import type { GridRow } from '../grid.ts';
import { LONGEST_LINE, lineTooLong, MOST_LINES, tooManyRows, type Value } from '../table.ts';
import { richText, type Workbook } from './parts.ts';
import { XmlCursor } from './xml.ts';
import { damaged } from './zip.ts';

const MOST_COLUMNS = 16_384;

/** Stands for a formula that was saved without its result. Like Excel's own errors, it is no value. */
const NO_RESULT = '#UNCALCULATED!';

export interface SheetRow extends GridRow {
  hidden: boolean;
}

/** The letters of a reference such as AB12, counted from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; i < 4 && reference.charCodeAt(i) >= 65; i++)
    column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

function numberIn(text: string, style: number, { shown, origin }: Workbook): Value {
  const value = Number(text);
  if (!Number.isFinite(value)) return text;
  if (shown[style] === 'date') return storedDate(value + origin);
  // The number of a time of day or a duration is in days, which is not what the sheet shows.
  if (shown[style] === 'clock') return `${Number((value * 24).toPrecision(6))} hours`;
  // Excel keeps 15 digits, and what a formula leaves beyond them would part equal times.
  return text.length > 15 ? Number(value.toPrecision(15)) : value;
}

/** The cursor is on a cell that is not empty. */
function cellValue(xml: XmlCursor, book: Workbook): Value {
  const [type, style] = [xml.attribute('t'), xml.attribute('s')];
  let [text, formula] = ['', false];
  while (xml.nextIn('c')) {
    if (xml.is('v')) text = xml.text();
    else if (xml.is('is')) text = richText(xml, 'is');
    else if (xml.is('f')) formula = true;
  }
  if (formula && (text === '' ? type !== 'str' : book.uncalculated && text === '0')) return NO_RESULT;
  if (text.trim() === '') return '';
  if (type === undefined || type === 'n') return numberIn(text, Number(style ?? 0), book);
  if (type === 'b') return text === '0' || text === 'false' ? 'FALSE' : 'TRUE';
  if (type !== 's') return text;
  const shared = book.texts[Number(text)];
  if (shared === undefined) throw damaged('a cell names a text that it does not hold');
  return shared;
}

/** A row or a cell without a reference follows the one before. Cells beyond `width` are not read. */
export function* rowsOf(part: Buffer, book: Workbook, width = MOST_COLUMNS): Generator<SheetRow> {
  const xml = new XmlCursor(part);
  if (!xml.find('sheetData') || xml.empty) return;
  for (let row = 0; xml.nextIn('sheetData'); ) {
    if (!xml.is('row')) continue;
    const previous = row;
    row = Number(xml.attribute('r') ?? row + 1);
    if (!Number.isInteger(row) || row <= previous) throw damaged('its rows are out of order');
    if (row > MOST_LINES) throw tooManyRows();
    const [hidden, empty] = [xml.flag('hidden'), xml.empty];
    const cells: SheetRow['cells'] = [];
    for (let column = -1, length = 0; !empty && xml.nextIn('row'); ) {
      if (!xml.is('c')) continue;
      const [reference, before] = [xml.attribute('r'), column];
      column = reference ? columnOf(reference) : column + 1;
      if (column <= before) throw damaged(`the cells of row ${row} are out of order`);
      if (column >= width || xml.empty) continue;
      const value = cellValue(xml, book);
      cells[column] = value;
      // Without this, a row could repeat one long shared text in every cell.
      length += typeof value === 'string' ? value.length : 0;
      if (length > LONGEST_LINE) throw lineTooLong(row);
    }
    yield { row, cells, hidden };
  }
}
