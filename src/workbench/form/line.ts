// Between a line of text and the value that it stands for. Text that is no value is sent as it is, and the
// service says what is wrong with it.
import { allows, type Schema, variantsOf } from './schema.ts';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const isNumeric = (schema: Schema): boolean =>
  variantsOf(schema).some(({ type }) => type === 'number' || type === 'integer');

function scalarOf(text: string, schema: Schema): unknown {
  const plain = text.replace('−', '-');
  if (!isNumeric(schema)) return text;
  if (/^(none|null)$/i.test(text)) return null;
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : text;
}

/** A comma in double quotes separates nothing. The service takes the quotes off only where it splits lists too. */
function wordsOf(text: string, unquote: boolean): string[] {
  const words = (text.match(/("[^"]*"|[^,])+/g) ?? []).map((word) => word.trim()).filter(Boolean);
  return unquote ? words.map((word) => word.replace(/^"(.*)"$/, '$1')) : words;
}

export function valueOfLine(line: string, schema: Schema): unknown {
  const text = line.trim();
  if (text === '') return undefined;
  const variants = variantsOf(schema);
  const items = variants.find((one) => one.items)?.items;
  if (!items) return scalarOf(text, schema);
  const single = variants.find((one) => !one.items);
  const entries = isNumeric(items)
    ? text.split(/[,\s]+/).filter(Boolean)
    : wordsOf(text, single !== undefined);
  // A word, such as "calendar", may be an alternative to a list of numbers.
  const alone =
    single && !text.includes(',') && entries.length === 1 && isNumeric(single) === DECIMAL.test(text);
  return alone ? scalarOf(entries[0], single) : entries.map((entry) => scalarOf(entry, items));
}

export function lineOf(value: unknown): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map(lineOf).join(', ');
  if (value === null) return 'none';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** One more or less in the last digit typed, unless that leaves the range. */
export function stepped(line: string, direction: 1 | -1, schema: Schema): string | undefined {
  const range = variantsOf(schema).find(({ type }) => type === 'number' || type === 'integer');
  if (!range || !/^-?\d*\.?\d+$/.test(line.trim())) return undefined;
  const places = Math.min(12, line.trim().split('.')[1]?.length ?? 0);
  const next = (Number(line) + direction * 10 ** -places).toFixed(places);
  return allows(range, Number(next)) ? next : undefined;
}
