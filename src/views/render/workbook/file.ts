// Sheets of cells as an Excel workbook. It can write numbers, truth values and text, and no formula.

import { Markup, markup } from '../markup.ts';
import { type Part, packed, RELATIONSHIPS, SCHEMAS } from '../office.ts';
import type { Value } from '../records.ts';
import { wrapped } from '../wrap.ts';

const SHEETS = `${SCHEMAS}/spreadsheetml/2006/main`;

/** Excel's limits on the characters in a cell, and on the points in a row's height. */
const [LONGEST_TEXT, TALLEST_ROW] = [32_767, 409];

const LINE_POINTS = 13;

export interface Look {
  bold?: boolean;
  /** A rule below it. */
  ruled?: boolean;
  align?: 'left' | 'right';
  wrapped?: boolean;
  /** As in Excel: 0.00%. */
  numberFormat?: string;
}

export interface Cell {
  value: Value | undefined;
  look?: Look;
}

export interface Sheet {
  name: string;
  rows: Cell[][];
  /** In characters. */
  widths: number[];
  /** The first row stays in sight. */
  frozen?: boolean;
}

/** Numbers each distinct entry in the order in which it is first seen. */
function indexIn(known: Map<string, number>, entry: string): number {
  if (!known.has(entry)) known.set(entry, known.size);
  return known.get(entry) ?? 0;
}

function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

type Style = Look & { text?: boolean };

function styleSheet(styles: readonly Style[]): Markup {
  const formats = [...new Set(styles.flatMap(({ numberFormat }) => numberFormat ?? []))];
  // Excel keeps the lower ids for its own formats.
  const idOf = (format?: string): number => (format ? 164 + formats.indexOf(format) : 0);
  // With quotePrefix, text that looks like a formula stays text when the cell is edited.
  const entries = styles.map(
    ({ bold, ruled, align = 'general', wrapped: wraps, numberFormat, text }) =>
      markup`<xf numFmtId="${idOf(numberFormat)}" fontId="${bold ? 1 : 0}" fillId="0" borderId="${ruled ? 1 : 0}" xfId="0" quotePrefix="${text ? 1 : 0}" applyNumberFormat="1" applyFont="1" applyBorder="1" applyAlignment="1"><alignment horizontal="${align}" vertical="${ruled ? 'bottom' : 'top'}" wrapText="${wraps ? 1 : 0}"/></xf>`,
  );
  const codes = formats.map((format) => markup`<numFmt numFmtId="${idOf(format)}" formatCode="${format}"/>`);
  const font = markup`<sz val="10"/><name val="Arial"/>`;
  return markup`<styleSheet xmlns="${SHEETS}">${codes.length > 0 && markup`<numFmts count="${codes.length}">${codes}</numFmts>`}<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="2"><border><left/><right/><top/><bottom/><diagonal/></border><border><left/><right/><top/><bottom style="thin"><color auto="1"/></bottom><diagonal/></border></borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="${entries.length}">${entries}</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;
}

/** Excel reads _x0041_ as the letter A, unless its first underscore is itself written in that way. */
function sharedString(text: string): Markup {
  const kept = text.slice(0, LONGEST_TEXT).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  return markup`<si><t xml:space="preserve">${kept}</t></si>`;
}

const FROZEN = markup`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>`;

/** Not every spreadsheet makes a row tall enough for its wrapped text. */
function heightOf(cells: readonly Cell[], widths: readonly number[]): string {
  const lines = cells.map(({ value, look }, c) =>
    look?.wrapped ? wrapped(String(value), widths[c]).length : 1,
  );
  const most = Math.max(1, ...lines);
  return most > 1 ? ` ht="${Math.min(TALLEST_ROW, LINE_POINTS * most)}" customHeight="1"` : '';
}

export function workbookFile(title: string, sheets: readonly Sheet[]): Uint8Array {
  const strings = new Map<string, number>();
  const styles = new Map([['{}', 0]]);
  // A sweep has some 300,000 cells, and their text is kept apart, so nothing here needs escaping.
  const cellSource = ({ value, look }: Cell, at: string): string => {
    if (value === undefined) return '';
    const text = typeof value === 'string' || undefined;
    const style = look || text ? ` s="${indexIn(styles, JSON.stringify({ ...look, text }))}"` : '';
    if (typeof value === 'string') return `<c r="${at}"${style} t="s"><v>${indexIn(strings, value)}</v></c>`;
    return `<c r="${at}"${style}${typeof value === 'boolean' ? ' t="b"' : ''}><v>${Number(value)}</v></c>`;
  };
  const worksheets = sheets.map(({ rows, widths, frozen }, i): Part => {
    const data = rows.map(
      (cells, r) =>
        `<row r="${r + 1}"${heightOf(cells, widths)}>${cells.map((cell, c) => cellSource(cell, columnName(c) + (r + 1))).join('')}</row>`,
    );
    const columns = widths.map(
      (width, c) => markup`<col min="${c + 1}" max="${c + 1}" width="${width}" customWidth="1"/>`,
    );
    const content = markup`<worksheet xmlns="${SHEETS}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews><sheetView workbookViewId="0">${frozen && FROZEN}</sheetView></sheetViews>${columns.length > 0 && markup`<cols>${columns}</cols>`}<sheetData>${new Markup(data.join(''))}</sheetData><pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/></worksheet>`;
    return { id: `rId${i + 1}`, role: 'worksheet', path: `worksheets/sheet${i + 1}.xml`, content };
  });
  const names = sheets.map(
    ({ name }, i) => markup`<sheet name="${name}" sheetId="${i + 1}" r:id="${worksheets[i].id}"/>`,
  );
  const shared = {
    styles: styleSheet([...styles.keys()].map((style) => JSON.parse(style))),
    sharedStrings: markup`<sst xmlns="${SHEETS}" uniqueCount="${strings.size}">${[...strings.keys()].map(sharedString)}</sst>`,
  };
  const content = markup`<workbook xmlns="${SHEETS}" xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets>${names}</sheets></workbook>`;
  return packed({
    title,
    vocabulary: 'spreadsheetml',
    main: { folder: 'xl', path: 'workbook.xml', role: 'sheet.main', content },
    parts: [
      ...worksheets,
      ...Object.entries(shared).map(([role, part], i) => ({
        id: `rId${sheets.length + i + 1}`,
        role,
        path: `${role}.xml`,
        content: part,
      })),
    ],
  });
}
