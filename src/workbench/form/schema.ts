// The part of JSON Schema that the service's requests use, and which control suits each schema.

export interface Schema {
  type?: string;
  title?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, Schema | undefined>;
  required?: string[];
  anyOf?: Schema[];
  examples?: unknown[];
  /** A result that the service accepts back, and that nobody types. */
  'x-found'?: boolean;
  /** Set by `variantsOf`: the alternative that this one extends. */
  plain?: Schema;
}

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether `wide` takes every field and every choice of `narrow`, and more fields. */
function extendsVariant(wide: Schema, narrow: Schema): boolean {
  const [more, fewer] = [wide.properties ?? {}, Object.entries(narrow.properties ?? {})];
  const takes = ([name, field]: (typeof fewer)[number]): boolean =>
    name in more && (field?.enum ?? []).every((choice) => more[name]?.enum?.includes(choice));
  return fewer.length > 1 && Object.keys(more).length > fewer.length && fewer.every(takes);
}

const knownVariants = new WeakMap<Schema, Schema[]>();

/** Its alternatives, without null. One that another extends gives way to it, so that every field is offered. */
export function variantsOf(schema: Schema): Schema[] {
  if (!schema.anyOf) return schema.type === 'null' ? [] : [schema];
  const known = knownVariants.get(schema);
  if (known) return known;
  const all = schema.anyOf.flatMap(variantsOf);
  const widest = all
    .filter((variant) => !all.some((other) => extendsVariant(other, variant)))
    .map((wide) => {
      const plain = all.find((other) => extendsVariant(wide, other));
      return plain ? { ...wide, description: plain.description, plain } : wide;
    });
  knownVariants.set(schema, widest);
  return widest;
}

export function fieldsOf({ properties = {} }: Schema): [string, Schema][] {
  return Object.entries(properties).flatMap(([name, field]) =>
    field && !field['x-found'] ? [[name, field]] : [],
  );
}

const isScalar = ({ type }: Schema): boolean => type !== 'object' && type !== 'array';

/** Whether one line of text can hold it: a scalar, or a list of scalars. */
export function fitsOneLine(schema: Schema): boolean {
  return variantsOf(schema).every(
    (one) => isScalar(one) || (one.items && variantsOf(one.items).every(isScalar)),
  );
}

/** The choice field that tells alternatives apart, such as `family`. */
export function tagOf(variants: readonly Schema[]): string | undefined {
  const shared = (name: string): boolean => variants.every(({ properties }) => properties?.[name]?.enum);
  return variants.length > 1 ? Object.keys(variants[0].properties ?? {}).find(shared) : undefined;
}

/** The alternative that describes a value, as the service would choose it. */
export function variantFor(variants: readonly Schema[], value: unknown): Schema | undefined {
  if (!isFields(value))
    return variants.find((one) => (Array.isArray(value) ? one.type === 'array' : isScalar(one)));
  const tag = tagOf(variants);
  const tagged = ({ type, properties }: Schema): unknown =>
    tag ? properties?.[tag]?.enum?.includes(value[tag] ?? properties[tag].default) : type === 'object';
  const fit = ({ properties = {} }: Schema): number =>
    Object.keys(value).filter((name) => name in properties).length;
  return variants.filter(tagged).sort((one, other) => fit(other) - fit(one))[0];
}

/** While a value has only the plain alternative's fields, the service reads it by that one's defaults and meanings. */
export function asRead(variant: Schema, value: unknown): Schema {
  const plain = variant.plain?.properties;
  if (!plain || !isFields(value) || !Object.keys(value).every((name) => name in plain)) return variant;
  return { ...variant, properties: { ...variant.properties, ...plain } };
}

/** What a part starts as when it is switched on. */
export function emptyValue(schema: Schema): unknown {
  const [first] = variantsOf(schema);
  if (first.type === 'array' && first.items && !fitsOneLine(first))
    return Array.from({ length: Math.max(1, first.minItems ?? 1) }, () => emptyValue(first.items ?? {}));
  if (first.type !== 'object') return undefined;
  const tag = tagOf(variantsOf(schema));
  return tag ? { [tag]: first.properties?.[tag]?.default ?? first.properties?.[tag]?.enum?.[0] } : {};
}

/** A copy with one field set, or left out if the value is undefined. */
export function withField(whole: unknown, name: string, value: unknown): Fields {
  const fields = { ...(isFields(whole) && whole), [name]: value };
  if (value === undefined) delete fields[name];
  return fields;
}

export function allows(range: Schema, value: number): boolean {
  const below = value < (range.minimum ?? value) || value <= (range.exclusiveMinimum ?? -Infinity);
  return !below && value <= (range.maximum ?? value) && value < (range.exclusiveMaximum ?? Infinity);
}
