// A Postman collection (format 2.1) from the document's examples: a folder a tag, with ids carried along.
import { type ApiDocument, type Media, type Parameter, type Route, resolved, routesOf } from './document.ts';

const SCHEMA = 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json';

/** A route that makes something whose id later routes take. */
function creates({ path, responses }: Route): boolean {
  return !path.includes('{') && ('201' in responses || '202' in responses);
}

/** /designs gives designId, /designs/multi-arm multiArmId, and /simulations jobId. */
function variableOf({ path, responses }: Route): string {
  if ('202' in responses) return 'jobId';
  const [, collection, kind = collection.slice(0, -1)] = path.split('/');
  return `${kind.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}Id`;
}

/** /designs/{id}/multi-arm/… takes the id from /designs/multi-arm, and any other path that from its collection. */
function idFor(path: string, creators: readonly Route[]): string {
  const [, collection, , kind] = path.split('/');
  const creator = creators.find((route) => route.path === `/${collection}/${kind}`);
  return `{{${creator ? variableOf(creator) : `${collection.slice(0, -1)}Id`}}}`;
}

function examplesOf(media: Media | undefined, document: ApiDocument): unknown[] {
  if (media?.examples) return Object.values(media.examples).map(({ value }) => value);
  if (media?.example !== undefined) return [media.example];
  return (media?.schema && resolved(media.schema, document).examples) ?? [];
}

/** The collection's design is of means, and has none of these. */
const SURVIVAL_PLOTS = ['survival', 'events', 'hazard-ratio'];

/** A record cannot be entered twice, so each run of the collection needs a trial of its own. */
function underOwnName(trial: object): object {
  return { ...trial, name: 'Postman example {{$guid}}' };
}

/** An optional parameter is listed but switched off. */
function queryEntry({ name, required, description, schema }: Parameter): {
  key: string;
  value: string;
  description?: string;
  disabled: boolean;
} {
  const choice = schema.enum?.find((option) => option !== 'json');
  const value =
    name === 'with' ? '{{optimalId}}' : String(schema.examples?.[0] ?? choice ?? schema.default ?? '');
  return { key: name, value, description, disabled: !required };
}

function script(route: Route, keepsId: boolean): string[] {
  const statuses = Object.keys(route.responses).filter((status) => status.startsWith('2'));
  const check = `pm.test('succeeds', () => pm.expect(pm.response.code).to.be.oneOf([${statuses.join(', ')}]));`;
  const keep = `if (pm.response.headers.has('location')) pm.collectionVariables.set('${variableOf(route)}', pm.response.headers.get('location').split('/').pop());`;
  return keepsId ? [check, keep] : [check];
}

/** One request for each example, and for each choice in the path. The first example of a route keeps its id. */
function requestsOf(
  route: Route & { id?: string },
  creators: readonly Route[],
  document: ApiDocument,
): object[] {
  const { parameters = [], requestBody, summary, description, method, deprecated } = route;
  const named = parameters.find((parameter) => parameter.in === 'path' && parameter.schema.enum);
  const bodies = requestBody ? examplesOf(requestBody.content['application/json'], document) : [undefined];
  if (bodies.length === 0) throw new Error(`${method} ${route.path} has no example.`);
  const query = parameters.filter((parameter) => parameter.in === 'query').map(queryEntry);
  const search = query.filter(({ disabled }) => !disabled).map(({ key, value }) => `${key}=${value}`);
  const choices = named?.schema.enum?.filter((choice) => !SURVIVAL_PLOTS.includes(String(choice)));
  return (choices ?? [undefined]).flatMap((choice) =>
    bodies.map((body, i) => {
      const path = route.path
        .replace(`{${named?.name}}`, String(choice))
        .replace('{id}', route.id ?? idFor(route.path, creators))
        .replace('{n}', '1');
      const raw = `{{baseUrl}}${path}${search.length > 0 ? `?${search.join('&')}` : ''}`;
      return {
        name:
          (deprecated ? 'Deprecated: ' : '') +
          summary +
          (choice ? `: ${choice}` : '') +
          (i > 0 ? ` (example ${i + 1})` : ''),
        event: [
          {
            listen: 'test',
            script: { type: 'text/javascript', exec: script(route, creates(route) && i === 0) },
          },
        ],
        request: {
          method,
          description,
          url: { raw, host: ['{{baseUrl}}'], path: path.slice(1).split('/'), query },
          header: body === undefined ? [] : [{ key: 'Content-Type', value: 'application/json' }],
          body: body && {
            mode: 'raw',
            raw: JSON.stringify(route.path === '/trials' ? underOwnName(body) : body, null, 2),
            options: { raw: { language: 'json' } },
          },
        },
      };
    }),
  );
}

/** A common route again for each further kind of design, in the folder where that kind is created. */
function forOtherKinds(route: Route, creators: readonly Route[]): (Route & { id: string })[] {
  return (route['x-kinds'] ?? []).slice(1).map(({ kinds: [kind], examples }) => {
    const creator = creators.find(({ path }) => path === `/designs/${kind}`);
    if (!creator) throw new Error(`No route creates a ${kind} design.`);
    return {
      ...route,
      tags: creator.tags,
      summary: `${route.summary} (${kind})`,
      id: `{{${variableOf(creator)}}}`,
      requestBody: { content: { 'application/json': { schema: { examples } } } },
    };
  });
}

export function postmanCollection(document: ApiDocument): object {
  const creators = routesOf(document).filter(creates);
  const routes = routesOf(document).flatMap((route) => [route, ...forOtherKinds(route, creators)]);
  const folders = document.tags.map(({ name, description }) => ({
    name,
    description,
    item: routes
      .filter(({ tags }) => tags[0] === name)
      .flatMap((route) => requestsOf(route, creators, document)),
  }));
  const usage =
    'Set `baseUrl`, and `apiKey` if the service has keys. The first request that creates each kind of thing keeps its id for the requests after it.';
  return {
    info: {
      name: document.info.title,
      description: `${usage}\n\n${document.info.description}`,
      schema: SCHEMA,
    },
    auth: { type: 'bearer', bearer: [{ key: 'token', value: '{{apiKey}}', type: 'string' }] },
    variable: [
      { key: 'baseUrl', value: 'http://localhost:3000' },
      ...['apiKey', ...creators.map(variableOf)].map((key) => ({ key, value: '' })),
    ],
    item: folders.filter(({ item }) => item.length > 0),
  };
}
