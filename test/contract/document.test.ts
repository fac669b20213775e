import { beforeAll, expect, test } from 'vitest';
import { departures, operationsOf } from '../support/openapi.ts';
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

test('every tag has a route', async () => {
  const { tags } = (await service.http.get('/openapi.json')).body;
  expect(new Set(operations.flatMap((route) => route.tags))).toEqual(new Set(tags.map(({ name }) => name)));
});

test('every request refuses unknown fields and limits its lists and text', () => {
  const unlimited = (schema) =>
    (schema.type === 'object' && schema.additionalProperties !== false && !schema.maxProperties) ||
    (schema.type === 'array' && schema.maxItems === undefined) ||
    (schema.type === 'string' && !schema.enum && schema.maxLength === undefined);
  expect(requestParts().length).toBeGreaterThan(100);
  expect(pathsWhere(requestParts(), unlimited)).toEqual([]);
});

test('the check of answers finds a null for a number, an undescribed field and a NaN in words', async () => {
  const route = operations.find(({ name }) => name === 'POST /designs');
  const made = await service.design({ looks: 2 });
  const faults = (change: object) =>
    departures(route, 201, 'application/json', JSON.stringify({ ...made, ...change }));
  expect(faults({})).toEqual([]);
  for (const change of [{ power: null }, { extra: 1 }, { warnings: [{ code: 'a', message: 'z is NaN' }] }]) {
    expect(faults(change)).not.toEqual([]);
  }
});
