// How a document breaks callers of an earlier one. The API only grows: every request that was accepted
// still is and has the same defaults, and every field of an answer is still there with its type.
import { isCorrection } from './corrections.ts';
import {
  type ApiDocument,
  type Media,
  mediaOf,
  type Route,
  resolved,
  routesOf,
  type Schema,
} from './document.ts';

interface Comparison {
  before: ApiDocument;
  after: ApiDocument;
  /** Whether the caller writes the value, or reads it. */
  request: boolean;
}

const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minItems', 'minLength'] as const;
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxItems', 'maxLength'] as const;

function variantsOf(schema: Schema, document: ApiDocument): Schema[] {
  const own = resolved(schema, document);
  return own.anyOf?.flatMap((variant) => variantsOf(variant, document)) ?? [own];
}

/** Whether every value of the inner type is one of the outer. */
function within(inner?: string, outer?: string): boolean {
  return outer === undefined || inner === outer || (inner === 'integer' && outer === 'number');
}

function narrowings(old: Schema, now: Schema, at: string): string[] {
  const raised = LOWER_LIMITS.filter((limit) => (now[limit] ?? -Infinity) > (old[limit] ?? -Infinity));
  const lowered = UPPER_LIMITS.filter((limit) => (now[limit] ?? Infinity) < (old[limit] ?? Infinity));
  return [
    ...[...raised, ...lowered].map(
      (limit) => `${at}: ${limit} was ${old[limit] ?? 'absent'} and is ${now[limit]}`,
    ),
    ...(now.enum && !old.enum ? [`${at} is now limited to a list of choices`] : []),
    ...(now.required ?? [])
      .filter((key) => !old.required?.includes(key))
      .map((key) => `${at}.${key} is now required`),
  ];
}

function variantChanges(old: Schema, now: Schema, at: string, comparison: Comparison): string[] {
  const { request } = comparison;
  if (!(request ? within(old.type, now.type) : within(now.type, old.type))) {
    return [`${at} was ${old.type ?? 'of any type'} and is ${now.type ?? 'of any type'}`];
  }
  const lost = now.enum ? (old.enum ?? []).filter((option) => !now.enum?.includes(option)) : [];
  const fields = Object.entries(old.properties ?? {}).flatMap(([key, field]) => {
    const kept = now.properties?.[key];
    if (!kept) return [`${at}.${key} is gone`];
    const unsure = !request && old.required?.includes(key) && !now.required?.includes(key);
    return [
      ...(unsure ? [`${at}.${key} may now be absent`] : []),
      ...schemaChanges(field, kept, `${at}.${key}`, comparison),
    ];
  });
  return [
    ...lost.map((option) => `${at} has lost the choice ${option}`),
    ...(request ? narrowings(old, now, at) : []),
    ...fields,
    ...(old.items ? schemaChanges(old.items, now.items ?? {}, `${at}[]`, comparison) : []),
  ];
}

/** Each old variant must live on in some new one. The nearest is the one reported. */
function schemaChanges(old: Schema, now: Schema, at: string, comparison: Comparison): string[] {
  const { before, after, request } = comparison;
  const [olds, nows] = [variantsOf(old, before), variantsOf(now, after)];
  const changes = olds.flatMap((variant) => {
    const alike = nows.filter(({ type }) => type === variant.type);
    return (alike.length > 0 ? alike : nows)
      .map((candidate) => variantChanges(variant, candidate, at, comparison))
      .reduce((fewest, next) => (next.length < fewest.length ? next : fewest));
  });
  if (!request) {
    const strange = nows.filter(({ type }) => !olds.some((variant) => within(type, variant.type)));
    const widened = strange.map(({ type }) => `${at} may now be ${type}`);
    return changes.length > 0 ? changes : widened.filter((change) => !isCorrection(change));
  }
  const [was, is] = [resolved(old, before), resolved(now, after)].map((schema) =>
    JSON.stringify(schema.default),
  );
  return was !== undefined && was !== is
    ? [...changes, `${at}: the default was ${was} and is ${is ?? 'absent'}`]
    : changes;
}

type Content = Record<string, Media> | undefined;

function contentChanges(old: Content, now: Content, at: string, comparison: Comparison): string[] {
  return Object.entries(old ?? {}).flatMap(([type, { schema = {} }]) =>
    now?.[type]
      ? schemaChanges(schema, now[type].schema ?? {}, at, comparison)
      : [`${at} is no longer ${type}`],
  );
}

/** A route's parameters, as the fields of one object. */
function parameterSchema({ parameters = [] }: Route): Schema {
  return {
    properties: Object.fromEntries(parameters.map((one) => [`${one.in}.${one.name}`, one.schema])),
    required: parameters.filter(({ required }) => required).map((one) => `${one.in}.${one.name}`),
  };
}

/** What each kind of design sends and gets on a common route is promised too. */
function kindChanges(old: Route, now: Route, writing: Comparison, reading: Comparison): string[] {
  return (old['x-kinds'] ?? []).flatMap(({ kinds, request, answer }) =>
    kinds.flatMap((kind) => {
      const kept = now['x-kinds']?.find((variant) => variant.kinds.includes(kind));
      if (!kept) return [`the kind ${kind} is no longer served`];
      return [
        ...schemaChanges(request, kept.request, `${kind} request`, writing),
        ...schemaChanges(answer, kept.answer, `${kind} answer`, reading),
      ];
    }),
  );
}

function routeChanges(old: Route, now: Route, documents: Omit<Comparison, 'request'>): string[] {
  const [writing, reading] = [true, false].map((request) => ({ ...documents, request }));
  return [
    ...(old.operationId === now.operationId
      ? []
      : [`operationId was ${old.operationId} and is ${now.operationId}`]),
    ...(old.security?.length === 0 && now.security?.length !== 0 ? ['it now needs a key'] : []),
    ...(now.requestBody && !old.requestBody ? ['it now needs a body'] : []),
    ...schemaChanges(parameterSchema(old), parameterSchema(now), 'parameters', writing),
    ...contentChanges(old.requestBody?.content, now.requestBody?.content, 'request', writing),
    ...kindChanges(old, now, writing, reading),
    ...Object.entries(old.responses).flatMap(([status, response]) =>
      status in now.responses
        ? contentChanges(mediaOf(response), mediaOf(now.responses[status]), `answer ${status}`, reading)
        : [`answer ${status} is gone`],
    ),
  ];
}

export function breakingChanges(before: ApiDocument, after: ApiDocument): string[] {
  const routes = routesOf(after);
  const ofRoutes = routesOf(before).flatMap((old) => {
    const now = routes.find(({ method, path }) => method === old.method && path === old.path);
    const changes = now ? routeChanges(old, now, { before, after }) : ['the route is gone'];
    return changes.map((change) => `${old.method} ${old.path}: ${change}`);
  });
  // Generated clients name their types after these.
  const names = Object.keys(before.components.schemas).filter((name) => !(name in after.components.schemas));
  return [...new Set(ofRoutes), ...names.map((name) => `the schema ${name} is gone`)];
}
