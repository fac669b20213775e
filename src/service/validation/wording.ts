import { inRange, type JsonSchema } from './json-schema.ts';

const LONGEST_QUOTE = 60;

export function childPointer(pointer: string, key: string | number): string {
  return `${pointer}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

/** `/looks/2/events` as `looks[2].events`. */
export function fieldName(pointer: string): string {
  return pointer === ''
    ? 'The body'
    : pointer
        .slice(1)
        .replace(/\/(\d+)/g, '[$1]')
        .replaceAll('/', '.');
}

export function received(value: unknown): string {
  if (value === undefined) return 'missing';
  const shown = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return shown.length > LONGEST_QUOTE ? `${shown.slice(0, LONGEST_QUOTE)}…` : shown;
}

function rangeWords({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: JsonSchema): string {
  if (minimum !== undefined && maximum !== undefined) return ` from ${minimum} to ${maximum}`;
  const limits = Object.entries({
    'at least': minimum,
    above: exclusiveMinimum,
    'at most': maximum,
    below: exclusiveMaximum,
  }).filter(([, limit]) => limit !== undefined);
  return limits.map(([words, limit]) => ` ${words} ${limit}`).join(' and');
}

export function expected(schema: JsonSchema): string {
  if (schema.anyOf) return [...new Set(schema.anyOf.map(expected))].join(', or ');
  if (schema.enum) return `one of ${schema.enum.join(', ')}`;
  switch (schema.type) {
    case 'number':
      return `a number${rangeWords(schema)}`;
    case 'integer':
      return `a whole number${rangeWords(schema)}`;
    case 'boolean':
      return 'true or false';
    case 'string':
      return schema.maxLength ? `text of ${schema.minLength ?? 0} to ${schema.maxLength} characters` : 'text';
    case 'array':
      return schema.maxItems ? `a list of ${schema.minItems ?? 0} to ${schema.maxItems} entries` : 'a list';
    case 'object':
      return 'an object';
    default:
      return 'null';
  }
}

/** For a percentage or a decimal comma where a plain number belongs. */
export function numberHint(schema: JsonSchema, value: unknown): string {
  if (schema.type !== 'number' || (typeof value !== 'number' && typeof value !== 'string')) return '';
  if (/^-?\d+,\d+$/.test(String(value))) return ' Write it with a decimal point and no separators.';
  const share = Number((Number.parseFloat(String(value)) / 100).toPrecision(12));
  const chance = (schema.maximum ?? schema.exclusiveMaximum ?? Infinity) <= 1;
  return chance && share > 0.005 && inRange(schema, share) ? ` If that is a percentage, send ${share}.` : '';
}

/** For a bare choice, such as "pocock", where an object that names it belongs. */
export function objectHint(schema: JsonSchema, value: unknown): string {
  for (const variant of schema.anyOf ?? []) {
    const tag = Object.entries(variant.properties ?? {})[0];
    if (tag?.[1].enum?.includes(value)) return ` Send ${JSON.stringify({ [tag[0]]: value })}.`;
  }
  return '';
}
