// Subject rows in each format that is read, with numbers stored as numbers and dates as dates.
import { transportFile, type Variable } from './transport-file.ts';
import { asCsv } from './trial-rows.ts';
import { type WorkbookCell, workbookFile } from './workbook-file.ts';

type Rows = readonly Record<string, string>[];

const isDate = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text);
const typed = (text: string): string | number => (/^-?[\d.]+$/.test(text) ? Number(text) : text);

export function variablesOf(rows: Rows): Variable[] {
  return Object.entries(rows[0]).map(([name, first]) => {
    const values = rows.map((row) => row[name]);
    if (!isDate(first)) return { name, values: values.map(typed), text: typeof typed(first) === 'string' };
    return {
      name,
      format: 'DATE',
      values: values.map((date) => (Date.parse(date) - Date.UTC(1960, 0)) / 864e5),
    };
  });
}

export function cellsOf(rows: Rows): WorkbookCell[][] {
  return [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(typed))];
}

export function datasetOf(rows: Rows): { records: number; columns: object[]; rows: unknown[][] } {
  const columns = Object.entries(rows[0]).map(([name, first]) => ({
    itemOID: `IT.${name}`,
    name,
    label: '',
    dataType: isDate(first) ? 'date' : typeof typed(first) === 'number' ? 'float' : 'string',
  }));
  const about = { datasetJSONVersion: '1.1.0', itemGroupOID: 'IG.ADTTE', name: 'ADTTE' };
  return { ...about, records: rows.length, columns, rows: cellsOf(rows).slice(1) };
}

export const WRITERS = {
  CSV: (rows: Rows): Buffer => Buffer.from(asCsv(rows)),
  'SAS transport 5': (rows: Rows): Buffer => transportFile({ ADTTE: variablesOf(rows) }),
  'SAS transport 8': (rows: Rows): Buffer => transportFile({ ADTTE: variablesOf(rows) }, 8),
  'Dataset-JSON': (rows: Rows): Buffer => Buffer.from(JSON.stringify(datasetOf(rows))),
  NDJSON(rows: Rows): Buffer {
    const { rows: lines, ...about } = datasetOf(rows);
    return Buffer.from([about, ...lines].map((line) => `${JSON.stringify(line)}\n`).join(''));
  },
  xlsx: (rows: Rows): Buffer => workbookFile({ Data: cellsOf(rows) }),
};
