// The routes as the OpenAPI document describes them, with references resolved.
import { Compile } from 'typebox/compile';

function resolved(value, document) {
  if (Array.isArray(value)) return value.map((item) => resolved(item, document));
  if (typeof value !== 'object' || value === null) return value;
  const { $ref, ...own } = value;
  const target = $ref
    ?.split('/')
    .slice(1)
    .reduce((node, key) => node[key], document);
  const fields = Object.entries({ ...target, ...own });
  return Object.fromEntries(fields.map(([key, item]) => [key, resolved(item, document)]));
}

/** A route with `x-kinds` counts once for each of its entries. `notFor` has the kinds of the other entries. */
function byKind(route) {
  const variants = route['x-kinds'];
  if (!variants) return [route];
  return variants.map(({ kinds, request, examples, answer }, i) => {
    const content = { ...route.responses[200].content, 'application/json': { schema: answer } };
    return {
      ...route,
      name: i === 0 ? route.name : `${route.name} (${kinds})`,
      notFor: variants.flatMap((variant) => variant.kinds).filter((kind) => !kinds.includes(kind)),
      body: request,
      examples,
      responses: { ...route.responses, 200: { ...route.responses[200], content } },
    };
  });
}

export function operationsOf(document) {
  return Object.entries(resolved(document.paths, document)).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) => {
      const media = operation.requestBody?.content['application/json'];
      const listed = Object.values(media?.examples ?? {}).map((example) => example.value);
      return byKind({
        ...operation,
        name: `${method.toUpperCase()} ${path}`,
        method,
        path,
        body: media?.schema,
        examples: media?.example
          ? [media.example]
          : listed.length > 0
            ? listed
            : (media?.schema.examples ?? []),
      });
    }),
  );
}

/** A copy in which objects allow only their described fields, so that an undescribed one is found. */
function closed(schema) {
  if (Array.isArray(schema)) return schema.map(closed);
  if (typeof schema !== 'object' || schema === null) return schema;
  const copy = Object.fromEntries(Object.entries(schema).map(([key, item]) => [key, closed(item)]));
  const described = copy.type === 'object' && Object.keys(copy.properties ?? {}).length > 0;
  return described ? { additionalProperties: false, ...copy } : copy;
}

const checkers = new WeakMap();

/** How an answer departs from what the document promises; empty when it does not. */
export function departures(operation, status: number, type: string, text: string): string[] {
  const response = operation.responses[status] ?? operation.responses[`${String(status)[0]}XX`];
  const media = response?.content?.[type] ?? response?.['x-formats']?.[type];
  if (!media) return text === '' && response ? [] : [`${status} ${type} is not described`];
  // Compressed bytes can spell anything.
  if (/officedocument|png/.test(type)) return /^(PK|.PNG)/.test(text) ? [] : [`the answer is not ${type}`];
  if (!type.endsWith('json')) return text.match(/.{0,40}\b(NaN|Infinity|undefined)\b.{0,20}/g) ?? [];
  if (!checkers.has(media)) checkers.set(media, Compile(closed(media.schema)));
  const checker = checkers.get(media);
  const body = JSON.parse(text);
  if (checker.Check(body)) return text.match(/.{0,60}\b(NaN|undefined)\b.{0,20}/g) ?? [];
  return checker
    .Errors(body)
    .map((error) => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`);
}
