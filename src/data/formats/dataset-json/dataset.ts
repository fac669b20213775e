// CDISC Dataset-JSON 1.1 as the table. Its rows are in the attribute `rows`, or in NDJSON on the lines that follow.
import { Buffer } from 'node:buffer';
import { invalid } from '../../../refusal.ts';
import { tidy } from '../../values/column.ts';
import { asBuffer, notRead } from '../signatures.ts';
import { LONGEST_LINE, type OpenFile, type Table, TableBuilder, type Value } from '../table.ts';
import { decodeText } from '../text.ts';
import { dateReader } from '../transport/values.ts';
import { JsonScanner, malformed } from './scanner.ts';

/** Room for the description of some 20,000 columns. */
const LONGEST_ATTRIBUTE = 4_000_000;

const READ_ATTRIBUTES = ['columns', 'records', 'name'];

const DECIMAL = /^[+-]?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?$/;

type Described = Record<'name' | 'label' | 'dataType' | 'displayFormat', string>;

interface Outline {
  attributes: Map<string, unknown>;
  /** Where the list of rows starts, if there is one, and where the object ends. */
  rowsAt?: number;
  end: number;
}

function outlineOf(bytes: Buffer): Outline {
  const scanner = new JsonScanner(bytes);
  const attributes = new Map<string, unknown>();
  let rowsAt: number | undefined;
  for (const _ of scanner.entries('{}')) {
    const name = String(scanner.value(LONGEST_LINE, () => 'the name of an attribute'));
    scanner.expect(':');
    if (name === 'clinicalData' || name === 'referenceData') {
      throw notRead('Dataset-JSON 1.0', 'Save it as version 1.1.');
    }
    if (attributes.has(name) || (name === 'rows' && rowsAt)) throw malformed(`${name} is given twice`);
    if (name === 'rows') rowsAt = scanner.at;
    if (READ_ATTRIBUTES.includes(name))
      attributes.set(
        name,
        scanner.value(LONGEST_ATTRIBUTE, () => name),
      );
    else scanner.skip();
  }
  if (rowsAt && scanner.peek() !== '') throw malformed('something follows its rows');
  return { attributes, rowsAt, end: scanner.at };
}

function columnsOf(listed: unknown): Described[] {
  if (!Array.isArray(listed) || listed.length > LONGEST_LINE) throw malformed('it has no list of columns');
  return listed.map((column: Partial<Record<string, unknown>> | null) => {
    const [name, label, dataType, displayFormat] = ['name', 'label', 'dataType', 'displayFormat'].map(
      (key) => {
        const value = column?.[key];
        return typeof value === 'string' ? tidy(value) : '';
      },
    );
    if (name === '') throw malformed('a column has no name');
    return { name, label, dataType, displayFormat };
  });
}

/** Stops at each row. */
function* rowStarts(scanner: JsonScanner, listed: boolean): Generator<undefined> {
  if (listed) yield* scanner.entries('[]');
  else while (scanner.peek() !== '') yield;
}

/** A decimal is a text, with a point and perhaps commas. Some programs leave a SAS date as its number. */
function readerOf({ dataType, displayFormat }: Described): (value: unknown) => Value | undefined {
  const asDate = dateReader(displayFormat);
  return (value) => {
    if (typeof value === 'number') return asDate ? asDate(value) : value;
    if (typeof value === 'string') {
      return dataType === 'decimal' && DECIMAL.test(value) ? Number(value.replaceAll(',', '')) : value;
    }
    if (typeof value === 'boolean') return String(value);
    return value === null ? '' : undefined;
  };
}

/** Without a byte-order mark, and with one byte for each mark of JSON's own. The text of a large file is never held. */
function narrowBytes(sent: Uint8Array): Buffer {
  if (sent.subarray(0, 4).includes(0)) return Buffer.from(decodeText(sent));
  return asBuffer(sent).subarray(sent[0] === 0xef ? 3 : 0);
}

export function openDatasetJson(sent: Uint8Array): OpenFile {
  const bytes = narrowBytes(sent);
  const { attributes, rowsAt, end } = outlineOf(bytes);
  const columns = columnsOf(attributes.get('columns'));
  const header = {
    names: columns.map(({ name }) => name),
    labels: columns.map(({ label }) => label),
    row: 0,
  };
  const [records, name] = [attributes.get('records'), attributes.get('name')];
  if (records !== undefined && !(Number.isInteger(records) && Number(records) >= 0)) {
    throw malformed('records is not a count');
  }
  const stated = typeof records === 'number' ? records : undefined;

  const read = (positions: readonly number[]): Table => {
    const builder = new TableBuilder(positions, stated);
    const readers = positions.map((position) => readerOf(columns[position]));
    const cells = new Array<Value | undefined>(columns.length).fill('');
    const scanner = new JsonScanner(bytes, rowsAt ?? end);
    let row = 0;
    const place = (): string => `row ${row}`;
    for (const _ of rowStarts(scanner, rowsAt !== undefined)) {
      if (row++ === stated) throw malformed(`records is ${stated}, but it holds more rows`);
      const values = scanner.value(LONGEST_LINE, place);
      if (!Array.isArray(values) || values.length !== columns.length) {
        throw invalid('', `Row ${row} must be a list of ${columns.length} values, one for each column.`);
      }
      positions.forEach((position, i) => {
        cells[position] = readers[i](values[position]);
        if (cells[position] === undefined) throw malformed(`row ${row} has a list or an object for a value`);
      });
      builder.add(row, cells);
    }
    if (row < (stated ?? 0)) throw malformed(`records is ${stated}, but it holds ${row} rows`);
    return builder.finish(header);
  };
  return { format: 'dataset-json', name: typeof name === 'string' ? tidy(name) : undefined, header, read };
}
