import { beforeAll, expect, test } from 'vitest';
import { operationsOf } from '../support/openapi.ts';
import { useService } from '../support/service.ts';

const service = useService();
let operations = [];
beforeAll(async () => {
  operations = operationsOf((await service.http.get('/openapi.json')).body);
});

/** Every schema below this one, with its path. */
function parts(schema, path: string) {
  const below = [
    ...Object.entries(schema.properties ?? {}).map(([key, field]) => [field, `${path}.${key}`]),
    ...[schema.items ?? [], schema.anyOf ?? []].flat().map((inner) => [inner, path]),
  ];
  return [{ schema, path }, ...below.flatMap(([inner, at]) => parts(inner, at))];
}

const requestParts = () => operations.flatMap(({ body, name }) => (body ? parts(body, name) : []));

const pathsWhere = (all, wrong) => [
  ...new Set(all.filter(({ schema }) => wrong(schema)).map(({ path }) => path)),
];

test('every route, parameter and field is described', () => {
  expect(operations.filter((route) => !route.summary || !route.description).map(({ name }) => name)).toEqual(
    [],
  );
  const parameters = operations.flatMap((route) => route.parameters ?? []);
  expect(parameters.filter((parameter) => !parameter.description && !parameter.schema.description)).toEqual(
    [],
  );
  const answerParts = operations.flatMap(({ responses, name }) =>
    Object.values(responses).flatMap(({ content = {} }) =>
      Object.values(content).flatMap(({ schema }) => parts(schema, name)),
    ),
  );
  const undescribed = (schema) => Object.values(schema.properties ?? {}).some((field) => !field.description);
  expect(pathsWhere([...requestParts(), ...answerParts], undescribed)).toEqual([]);
});

test('every request refuses unknown fields and limits its lists and text', () => {
  const unlimited = (schema) =>
    (schema.type === 'object' && schema.additionalProperties !== false) ||
    (schema.type === 'array' && schema.maxItems === undefined) ||
    (schema.type === 'string' && !schema.enum && schema.maxLength === undefined);
  expect(requestParts().length).toBeGreaterThan(100);
  expect(pathsWhere(requestParts(), unlimited)).toEqual([]);
});
