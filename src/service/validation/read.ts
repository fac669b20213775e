// Reads a value by its schema: accepts harmless variation, fills in defaults, and explains the rest.

import type { Fault } from '../../refusal.ts';
import { LISTED_FAULTS } from '../limits.ts';
import { inRange, isRecord, type JsonSchema, tagOf, variantsOf } from './json-schema.ts';
import { choiceHint, unknownFieldAdvice } from './suggestions.ts';
import { childPointer, expected, fieldName, numberHint, objectHint, received } from './wording.ts';

export interface ParseState {
  faults: Fault[];
  /** In a query string a list is comma-separated. */
  query: boolean;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function addFault(state: ParseState, fault: Fault): undefined {
  if (state.faults.length < LISTED_FAULTS) state.faults.push(fault);
  return undefined;
}

function mismatch(schema: JsonSchema, value: unknown, pointer: string, state: ParseState): undefined {
  const shown =
    Array.isArray(value) && schema.type === 'array' ? `a list of ${value.length}` : received(value);
  const detail = `${fieldName(pointer)} is ${shown}, but it must be ${expected(schema)}.${numberHint(schema, value)}${objectHint(schema, value)}${choiceHint(schema, value)}`;
  return addFault(state, { pointer, detail, code: value === undefined ? 'missing-field' : 'invalid-value' });
}

/** The value in the schema's type, or undefined if it is not one. */
function asScalar(schema: JsonSchema, value: unknown): unknown {
  const word = typeof value === 'string' ? value.trim().toLowerCase() : undefined;
  switch (schema.type) {
    case 'number':
    case 'integer': {
      const number = word !== undefined && DECIMAL.test(word) ? Number(word) : value;
      if (typeof number !== 'number' || !inRange(schema, number)) return undefined;
      const fits = schema.enum
        ? schema.enum.includes(number)
        : schema.type === 'number' || Number.isInteger(number);
      // Adding zero turns −0 into 0.
      return fits ? number + 0 : undefined;
    }
    case 'boolean':
      if (word === 'true' || word === 'false') return word === 'true';
      return typeof value === 'boolean' ? value : undefined;
    case 'string': {
      if (schema.enum) return schema.enum.find((option) => String(option).toLowerCase() === word);
      const { minLength = 0, maxLength = Infinity } = schema;
      return typeof value === 'string' && value.length >= minLength && value.length <= maxLength
        ? value
        : undefined;
    }
    default:
      return value === null ? null : undefined;
  }
}

/** An entry in double quotes, or with its value in them as in PARAM:"a, b", may hold commas. */
function entriesOf(part: unknown): string[] {
  const entries = `${part},`.matchAll(/\s*(?:"((?:[^"]|"")*)"|([^,"]*[:=] ?"(?:[^"]|"")*"))\s*,|([^,]*),/gy);
  return [...entries].map(
    ([, quoted, named, plain]) => quoted?.replaceAll('""', '"') ?? (named ?? plain).trim(),
  );
}

/** One value stands for a list of one, as R's jsonlite writes it with auto_unbox. */
function isOneItem(items: JsonSchema, value: unknown): boolean {
  if (value === undefined || value === null || Array.isArray(value)) return false;
  if (isRecord(value)) return variantsOf(items).some(({ type }) => type === 'object');
  const trial: ParseState = { faults: [], query: false };
  read(items, value, '', trial);
  return trial.faults.length === 0;
}

function readList(schema: JsonSchema, given: unknown, pointer: string, state: ParseState): unknown {
  const value = state.query ? [given].flat().flatMap(entriesOf) : given;
  const { items = {}, minItems = 0, maxItems = Infinity } = schema;
  if (minItems <= 1 && maxItems >= 1 && isOneItem(items, value))
    return [read(items, value, `${pointer}/0`, state)];
  if (!Array.isArray(value) || value.length < minItems || value.length > maxItems) {
    return mismatch(schema, value, pointer, state);
  }
  return value.map((item, index) => read(items, item, `${pointer}/${index}`, state));
}

function readObject(schema: JsonSchema, value: unknown, pointer: string, state: ParseState): unknown {
  if (!isRecord(value)) return mismatch(schema, value, pointer, state);
  const { properties = {}, required = [] } = schema;
  const known = Object.keys(properties);
  // A route that was released without a query still ignores the parameters that it does not know.
  const lenient = state.query && schema.additionalProperties !== false;
  for (const key of Object.keys(value)) {
    if (lenient || Object.hasOwn(properties, key) || state.faults.length >= LISTED_FAULTS) continue;
    const noun = state.query ? 'query parameter' : 'field';
    const detail = `${received(key)} is not a known ${noun}.${unknownFieldAdvice(key, properties)}`;
    addFault(state, { pointer: childPointer(pointer, key), detail, code: 'unknown-field' });
  }
  const result: Record<string, unknown> = {};
  for (const key of known) {
    const given = value[key] ?? properties[key].default;
    if (given !== undefined) result[key] = read(properties[key], given, `${pointer}/${key}`, state);
    else if (required.includes(key))
      result[key] = read(properties[key], value[key], `${pointer}/${key}`, state);
  }
  return result;
}

function readTagged(
  variants: readonly JsonSchema[],
  tag: string,
  value: Record<string, unknown>,
  pointer: string,
  state: ParseState,
): unknown {
  const tags = variants.map((variant) => variant.properties?.[tag] ?? {});
  const given = value[tag] ?? undefined;
  const unknown = variants.map(({ properties = {} }, i) =>
    asScalar(tags[i], given ?? tags[i].default) === undefined
      ? Infinity
      : Object.keys(value).filter((key) => value[key] !== null && !Object.hasOwn(properties, key)).length,
  );
  // Variants may share a tag, the plainest first. The one that knows most of the fields is meant.
  const fewest = Math.min(...unknown);
  const index = fewest < Infinity ? unknown.indexOf(fewest) : -1;
  const foreign = (key: string): boolean =>
    !Object.hasOwn(variants[index].properties ?? {}, key) &&
    variants.some((variant) => Object.hasOwn(variant.properties ?? {}, key));
  // Without its tag, another variant's field means that the tag was forgotten.
  if (index >= 0 && (given !== undefined || !Object.keys(value).some(foreign))) {
    // Clients with one class for all variants send the others' fields as null.
    const own = Object.entries(value).filter(([key, field]) => field !== null || !foreign(key));
    return readObject(variants[index], Object.fromEntries(own), pointer, state);
  }
  const options = [...new Set(tags.flatMap((schema) => schema.enum ?? []))];
  return mismatch({ type: 'string', enum: options }, given, `${pointer}/${tag}`, state);
}

function readEither(schema: JsonSchema, value: unknown, pointer: string, state: ParseState): unknown {
  const variants = variantsOf(schema);
  const objects = variants.filter((variant) => variant.type === 'object');
  if (isRecord(value) && objects.length > 0) {
    const tag = objects.length > 1 ? tagOf(objects) : undefined;
    if (tag) return readTagged(objects, tag, value, pointer, state);
    const fit = ({ properties = {}, required = [] }: JsonSchema): number =>
      Object.keys(value).filter((key) => Object.hasOwn(properties, key)).length -
      required.filter((key) => !Object.hasOwn(value, key)).length / 100;
    const best = objects.reduce((chosen, variant) => (fit(variant) > fit(chosen) ? variant : chosen));
    return readObject(best, value, pointer, state);
  }
  const listed = variants.find((variant) => variant.type === 'array');
  // Where one value would do, a list is a repeated parameter, and a comma is part of its value.
  if (Array.isArray(value) && listed) return readList(listed, value, pointer, { ...state, query: false });
  for (const variant of variants) {
    const scalar =
      variant.type === 'object' || variant.type === 'array' ? undefined : asScalar(variant, value);
    if (scalar !== undefined) return scalar;
  }
  // Where a single value has a meaning of its own, such as a count of looks, it is never taken for a list.
  if (listed && variants.every(({ type }) => type === 'array' || type === 'null')) {
    return readList(listed, value, pointer, state);
  }
  return mismatch(schema, value, pointer, state);
}

/** The value in canonical form. Whatever is wrong is added to `reading.faults`. */
export function read(schema: JsonSchema, value: unknown, pointer: string, state: ParseState): unknown {
  if (schema.anyOf) return readEither(schema, value, pointer, state);
  // Any value will do: whoever asked for it reads it later.
  if (schema.type === undefined) return value;
  if (schema.type === 'object') return readObject(schema, value, pointer, state);
  if (schema.type === 'array') return readList(schema, value, pointer, state);
  const scalar = asScalar(schema, value);
  return scalar === undefined ? mismatch(schema, value, pointer, state) : scalar;
}
