// Reshapes the OpenAPI document so that generated clients get named types, and JSON where they expect it.
import { isRecord, type JsonSchema, tagOf } from './validation/json-schema.ts';

type Fields = Record<string, unknown>;
type Named = JsonSchema & { $ref?: string; title?: string };

const JSON_TYPE = 'application/json';
const COMPONENT = '#/components/schemas/';

/** Moves every schema that has a title into `components`, and refers to it from where it stood. */
function hoistTitled(value: unknown, components: Fields): unknown {
  if (Array.isArray(value)) return value.map((item) => hoistTitled(item, components));
  if (!isRecord(value)) return value;
  const copy = Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, hoistTitled(item, components)]),
  );
  if (typeof copy.title !== 'string' || !(copy.type || copy.anyOf)) return copy;
  const { default: fallback, ...schema } = copy;
  components[copy.title] ??= schema;
  return {
    $ref: COMPONENT + copy.title,
    ...(fallback === undefined ? {} : { default: fallback }),
  };
}

/** A generator joins the media of an answer into one type. So JSON stands alone, and the rest go under `x-formats`. */
function withJsonAlone(response: Fields): Fields {
  const { [JSON_TYPE]: json, ...others } = (response.content ?? {}) as Fields;
  if (!json || Object.keys(others).length === 0) return response;
  return { ...response, content: { [JSON_TYPE]: json }, 'x-formats': others };
}

function mapValues(fields: unknown, change: (value: Fields) => unknown): Fields {
  return Object.fromEntries(Object.entries(fields ?? {}).map(([key, value]) => [key, change(value)]));
}

function pascalCase(words: unknown): string {
  return String(words).replaceAll(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Names each variant of a union that a choice field tells apart, and adds the discriminator. */
function discriminate(name: string, components: Fields): void {
  const union = components[name] as Named;
  const members: readonly Named[] = union.anyOf ?? [];
  const variants = members.map(
    (one) => (one.$ref ? components[one.$ref.slice(COMPONENT.length)] : one) as Named,
  );
  const tag = variants.length > 1 ? tagOf(variants) : undefined;
  if (!tag) return;
  const define = (own: string, schema: object): Named => {
    if (own in components) throw new Error(`Two schemas are named ${own}.`);
    components[own] = schema;
    return { $ref: COMPONENT + own };
  };
  const values = variants.map((variant) => variant.properties?.[tag].enum ?? []);
  // The families that take no parameter share one variant.
  const named = members.map((member, i) =>
    member.$ref
      ? member
      : define((values[i].length === 1 ? pascalCase(values[i][0]) : 'Plain') + name, member),
  );
  // A value names one schema, so variants that share it become a union of their own.
  const mapping = [...new Set(values.flat())].map((value): [string, string | undefined] => {
    const anyOf = named.filter((_, i) => values[i].includes(value));
    const chosen = anyOf.length === 1 ? anyOf[0] : define(`Any${pascalCase(value)}${name}`, { anyOf });
    return [String(value), chosen.$ref];
  });
  const anyOf = [...new Set(mapping.map(([, $ref]) => $ref))].map(($ref) => ({ $ref }));
  components[name] = {
    ...union,
    anyOf,
    discriminator: { propertyName: tag, mapping: Object.fromEntries(mapping) },
  };
}

export function forGenerators<Document extends { paths?: object; components?: object }>(
  document: Document,
): Document {
  const schemas: Fields = {};
  const paths = mapValues(hoistTitled(document.paths, schemas), (methods) =>
    mapValues(methods, (route) => ({ ...route, responses: mapValues(route.responses, withJsonAlone) })),
  );
  // A criterion is usually sent without its type, which a discriminator would demand.
  for (const name of Object.keys(schemas)) if (name !== 'Criterion') discriminate(name, schemas);
  const sorted = Object.fromEntries(Object.entries(schemas).sort(([a], [b]) => (a < b ? -1 : 1)));
  return { ...document, paths, components: { ...document.components, schemas: sorted } };
}
