// The parts of an OpenAPI 3.1 document that the scripts read.
export interface Schema {
  $ref?: string;
  type?: string;
  enum?: unknown[];
  default?: unknown;
  examples?: unknown[];
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minItems?: number;
  maxItems?: number;
  minLength?: number;
  maxLength?: number;
}

export interface Media {
  schema?: Schema;
  example?: unknown;
  examples?: Record<string, { value: unknown }>;
}

export interface Response {
  content?: Record<string, Media>;
  /** The media that an answer has beside JSON. */
  'x-formats'?: Record<string, Media>;
}

export function mediaOf(response: Response): Record<string, Media> {
  return { ...response.content, ...response['x-formats'] };
}

export interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  description?: string;
  schema: Schema;
}

/** What some kinds of design send and get on a route that serves them all. */
export interface KindVariant {
  kinds: string[];
  request: Schema;
  examples?: unknown[];
  answer: Schema;
}

export interface Operation {
  operationId: string;
  tags: string[];
  summary: string;
  description: string;
  deprecated?: boolean;
  parameters?: Parameter[];
  requestBody?: { content: Record<string, Media> };
  responses: Record<string, Response>;
  security?: object[];
  'x-kinds'?: KindVariant[];
}

export interface ApiDocument {
  info: { title: string; description: string };
  tags: { name: string; description: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

export type Route = Operation & { method: string; path: string };

export function routesOf({ paths }: ApiDocument): Route[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      method: method.toUpperCase(),
      path,
    })),
  );
}

/** The schema that a reference names, with whatever stands beside the reference. */
export function resolved({ $ref, ...own }: Schema, document: ApiDocument): Schema {
  return $ref ? { ...document.components.schemas[$ref.slice($ref.lastIndexOf('/') + 1)], ...own } : own;
}
