// What the OpenAPI document says: the kinds of design, and the schemas and formats of each route.
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { type Fields, isFields, type Schema, variantsOf } from '../form/schema.ts';
import { json } from './client.ts';

interface Media {
  schema: Schema;
  example?: Fields;
  examples?: Record<string, { value: Fields }>;
}

interface ByKind {
  kinds: string[];
  request: Schema;
}

export interface Route {
  summary: string;
  description: string;
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema: Schema }[];
  requestBody?: { content: Record<string, Media | undefined> };
  responses: Record<string, { content?: Record<string, Media | undefined> } | undefined>;
  'x-kinds'?: ByKind[];
  'x-kind-requests'?: ByKind[];
}

export interface Kind {
  name: string;
  path: string;
  summary: string;
  request: Schema;
  examples: Fields[];
}

export interface Contract {
  kinds: Kind[];
  route(method: 'get' | 'post' | 'put', path: string): Route | undefined;
}

interface OpenApi {
  paths: Record<string, Record<string, Route | undefined> | undefined>;
  components: { schemas: Record<string, unknown> };
}

/** A copy in which each reference is replaced by what it names. */
function resolver({ components }: OpenApi): (value: unknown) => unknown {
  const known = new Map<string, unknown>();
  const resolved = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(resolved);
    if (!isFields(value)) return value;
    const { $ref, ...own } = value;
    const name = typeof $ref === 'string' ? $ref.slice($ref.lastIndexOf('/') + 1) : '';
    if (name && !known.has(name)) known.set(name, resolved(components.schemas[name]));
    const fields = Object.entries(own).map(([key, field]) => [key, resolved(field)]);
    return { ...(known.get(name) as Fields | undefined), ...Object.fromEntries(fields) };
  };
  return resolved;
}

/** A route that stores a design is one under /designs whose 201 names a kind. */
function kindAt(path: string, route: Route | undefined): Kind[] {
  const body = route?.requestBody?.content['application/json'];
  const name = route?.responses[201]?.content?.['application/json']?.schema.properties?.kind?.enum?.[0];
  if (!route || !body || typeof name !== 'string' || !path.startsWith('/designs')) return [];
  const listed = body.example ? [body.example] : Object.values(body.examples ?? {}).map(({ value }) => value);
  const examples = listed.length > 0 ? listed : ((body.schema.examples ?? []) as Fields[]);
  return [{ name, path, summary: route.summary, request: body.schema, examples }];
}

export async function loadContract(): Promise<Contract> {
  const document = await json<OpenApi>('/openapi.json');
  const paths = resolver(document)(document.paths) as OpenApi['paths'];
  return {
    kinds: Object.entries(paths).flatMap(([path, methods]) => kindAt(path, methods?.post)),
    route: (method, path) => paths[path]?.[method],
  };
}

/** A route's query parameters as the fields of one object. */
export function querySchema(route: Route | undefined, without: readonly string[] = []): Schema {
  const parameters = (route?.parameters ?? []).filter(
    (one) => one.in === 'query' && !without.includes(one.name),
  );
  return {
    type: 'object',
    properties: Object.fromEntries(
      parameters.map(({ name, description, schema }) => [name, { description, ...schema }]),
    ),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
}

/** The JSON that a route takes for a kind of design. */
export function requestFor(route: Route | undefined, kind: string): Schema {
  const own = (route?.['x-kinds'] ?? route?.['x-kind-requests'])?.find(({ kinds }) => kinds.includes(kind));
  return variantsOf(own?.request ?? route?.requestBody?.content['application/json']?.schema ?? {})[0];
}

export function formatsOf(route: Route | undefined): string[] {
  return (querySchema(route).properties?.format?.enum ?? []).map(String);
}

export const ContractContext = createContext<Contract>({ kinds: [], route: () => undefined });

export const useContract = (): Contract => useContext(ContractContext);
