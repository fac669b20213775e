// The building blocks of every schema. Each asks for a description, so no field goes without one.
import Type, {
  type Static,
  type TArray,
  type TBoolean,
  type TInteger,
  type TNull,
  type TNumber,
  type TObject,
  type TOptional,
  type TProperties,
  type TSchema,
  type TString,
  type TUnion,
  type TUnsafe,
} from 'typebox';

export type { Static };

export interface Range {
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
}

/** A `title` makes the schema a named component of the OpenAPI document. */
export interface Naming {
  title?: string;
  examples?: unknown[];
}

export function number(description: string, range: Range = {}): TNumber {
  return Type.Number({ description, ...range });
}

export function integer(description: string, range: Range = {}): TInteger {
  return Type.Integer({ description, ...range });
}

export function flag(description: string): TBoolean {
  return Type.Boolean({ description });
}

export function text(description: string, length: { minLength?: number; maxLength?: number } = {}): TString {
  return Type.String({ description, ...length });
}

export function choice<const Values extends readonly string[]>(
  description: string,
  values: Values,
): TUnsafe<Values[number]> {
  return Type.Unsafe<Values[number]>({ type: 'string', enum: values, description });
}

/** In a request, always give `maxItems`. */
export function list<Item extends TSchema>(
  description: string,
  item: Item,
  length: { minItems?: number; maxItems?: number } = {},
): TArray<Item> {
  return Type.Array(item, { description, ...length });
}

/** An object in a request: unknown fields are refused. */
export function input<Fields extends TProperties>(
  description: string,
  fields: Fields,
  naming: Naming = {},
): TObject<Fields> {
  return Type.Object(fields, { description, additionalProperties: false, ...naming });
}

/** An object in an answer: later releases may add fields. */
export function output<Fields extends TProperties>(
  description: string,
  fields: Fields,
  naming: Naming = {},
): TObject<Fields> {
  return Type.Object(fields, { description, ...naming });
}

/** Alternatives. Objects are told apart by a choice field that they all have, or else by their field names. */
export function either<Variants extends TSchema[]>(
  description: string,
  variants: [...Variants],
  naming: Naming = {},
): TUnion<Variants> {
  return Type.Union(variants, { description, ...naming });
}

export function nullable<Value extends TSchema>(description: string, value: Value): TUnion<[Value, TNull]> {
  return Type.Union([value, Type.Null()], { description });
}

export function optional<Value extends TSchema>(value: Value): TOptional<Value> {
  return Type.Optional(value) as TOptional<Value>;
}

/** Optional for the caller, but present in the type: validation fills it in. */
export function defaulted<Value extends TSchema>(value: Value, fallback: unknown): Value {
  return Object.assign(Type.Optional(value), { default: fallback }) as Value;
}
