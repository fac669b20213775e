// Writes xlsx workbooks for benchmarks and tests.
import { strToU8, zipSync } from 'fflate';

/** A text that is an ISO date is saved as a date. `xml` is the rest of a cell's element, from its attributes on. */
export type WorkbookCell = string | number | boolean | undefined | { xml: string };

export interface WorkbookOptions {
  date1904?: boolean;
  /** Texts stand in their cells, and no row or cell has a reference. */
  inline?: boolean;
  /** Changes the parts, by their paths, before they are packed. */
  edit?(parts: Record<string, string>): void;
  stored?: boolean;
}

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const OFFICE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** By style: a number, the built-in date, a custom date, hours, and a number with a unit. */
const STYLES = `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="[$-409]dd\\-mmm\\-yyyy;@"/><numFmt numFmtId="165" formatCode="[Red]0&quot; days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[0, 14, 164, 46, 165].map((id) => `<xf numFmtId="${id}" applyNumberFormat="1"/>`).join('')}</cellXfs></styleSheet>`;

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const letters = (column: number): string =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

const relations = (targets: string[][]): string =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${targets.map(([type, path], i) => `<Relationship Id="rId${i}" Type="${RELATIONS}/${type}" Target="${path}"/>`).join('')}</Relationships>`;

export function workbookFile(
  sheets: Record<string, WorkbookCell[][]>,
  options: WorkbookOptions = {},
): Buffer {
  const { date1904 = false, inline, edit, stored } = options;
  const shared = new Map<string, number>();
  const origin = Date.parse(date1904 ? '1904-01-01' : '1899-12-30');
  const cell = (value: WorkbookCell): string => {
    if (value === undefined) return '/>';
    if (typeof value === 'object') return `${value.xml}</c>`;
    if (typeof value === 'number') return `><v>${value}</v></c>`;
    if (typeof value === 'boolean') return ` t="b"><v>${Number(value)}</v></c>`;
    if (/^\d{4}-\d\d-\d\d/.test(value))
      return ` s="${inline ? 2 : 1}"><v>${(Date.parse(value) - origin) / 864e5}</v></c>`;
    if (inline) return ` t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
    if (!shared.has(value)) shared.set(value, shared.size);
    return ` t="s"><v>${shared.get(value)}</v></c>`;
  };
  const row = (cells: WorkbookCell[], i: number): string => {
    const at = (column: string): string => (inline ? '' : ` r="${column}${i + 1}"`);
    return `<row${at('')}>${cells.map((value, j) => `<c${at(letters(j))}${cell(value)}`).join('')}</row>`;
  };
  const names = Object.keys(sheets);
  const parts: Record<string, string> = {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="${OFFICE}.worksheet+xml"/><Override PartName="/xl/workbook.xml" ContentType="${OFFICE}.sheet.main+xml"/></Types>`,
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': relations([
      ...names.map((_, i) => ['worksheet', `worksheets/sheet${i + 1}.xml`]),
      ['styles', 'styles.xml'],
      ['sharedStrings', '/xl/sharedStrings.xml'],
    ]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${date1904}"/><sheets>${names.map((name, i) => `<sheet name="${escaped(name)}" sheetId="${i + 1}" r:id="rId${i}"/>`).join('')}</sheets></workbook>`,
    'xl/styles.xml': STYLES,
  };
  names.forEach((name, i) => {
    parts[`xl/worksheets/sheet${i + 1}.xml`] =
      `<worksheet ${MAIN}><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`;
  });
  parts['xl/sharedStrings.xml'] =
    `<sst ${MAIN}>${[...shared.keys()].map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`;
  edit?.(parts);
  const files = Object.entries(parts).map(([path, xml]) => [
    path,
    strToU8(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`),
  ]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level: stored ? 0 : 1, mtime: '2024-01-01' }));
}
