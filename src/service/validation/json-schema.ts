/** The part of JSON Schema that `schemas/fields.ts` produces. */
export interface JsonSchema {
  type?: string;
  title?: string;
  description?: string;
  default?: unknown;
  enum?: readonly unknown[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minLength?: number;
  maxLength?: number;
  items?: JsonSchema;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: boolean;
  required?: readonly string[];
  anyOf?: readonly JsonSchema[];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function inRange(schema: JsonSchema, value: number): boolean {
  const { minimum = -Infinity, maximum = Infinity } = schema;
  const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema;
  return value >= minimum && value <= maximum && value > exclusiveMinimum && value < exclusiveMaximum;
}

/** The alternatives of a schema, however they are nested; the schema itself if it has none. */
export function variantsOf(schema: JsonSchema): JsonSchema[] {
  return schema.anyOf?.flatMap(variantsOf) ?? [schema];
}

/** The choice field that every variant has, such as `family`. */
export function tagOf(variants: readonly JsonSchema[]): string | undefined {
  const has = (key: string): boolean => variants.every((variant) => variant.properties?.[key]?.enum);
  return Object.keys(variants[0].properties ?? {}).find(has);
}
