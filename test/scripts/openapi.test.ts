import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { breakingChanges } from '../../scripts/openapi/breaking.ts';
import { postmanCollection } from '../../scripts/openapi/postman.ts';
import { operationsOf } from '../support/openapi.ts';
import { startService } from '../support/service.ts';

const service = await startService();
const document = (await service.http.get('/openapi.json')).body;
await service.stop();

const changesAfter = (change) => {
  const changed = structuredClone(document);
  change(changed.components.schemas, changed.paths);
  return breakingChanges(document, changed);
};

describe('the check for breaking changes', () => {
  test('lets the API grow', () => {
    const grown = changesAfter((schemas, paths) => {
      paths['/new'] = paths['/designs'];
      schemas.DesignRequest.properties.note = { type: 'string' };
      schemas.DesignRequest.properties.alpha.maximum = 0.9;
      schemas.BoundariesRequest.required = [];
      schemas.BinaryEndpoint.properties.scale.enum.push('log');
      schemas.Efficacy.anyOf.unshift({
        type: 'object',
        properties: { family: { type: 'string', enum: ['new'] } },
      });
      schemas.Bound.properties.extra = { type: 'number' };
      schemas.Bound.required.push('extra');
      paths['/designs'].post.parameters.push({ name: 'more', in: 'query', schema: { type: 'string' } });
    });
    expect(grown).toEqual([]);
  });

  test('lets a listed correction through, and no other change to the same field', () => {
    const released = JSON.parse(readFileSync('openapi/baseline.json', 'utf8'));
    expect(released.components.schemas.Bound.properties.effect.type).toBe('number');
    expect(breakingChanges(released, document)).toEqual([]);
    const changed = structuredClone(document);
    changed.components.schemas.Bound.properties.effect.anyOf.push({ type: 'string' });
    expect(breakingChanges(released, changed)).toContainEqual(expect.stringContaining('may now be string'));
  });

  const design = (paths) => paths['/designs'].post;
  test.each([
    ['the route is gone', (_, paths) => delete paths['/probabilities']],
    ['operationId was createDesign', (_, paths) => (design(paths).operationId = 'plan')],
    ['it now needs a key', (_, paths) => delete paths['/health'].get.security],
    ['parameters.query.format is gone', (_, paths) => (design(paths).parameters = [])],
    ['parameters.query.format is now required', (_, paths) => (design(paths).parameters[0].required = true)],
    ['answer 201 is gone', (_, paths) => delete design(paths).responses[201]],
    [
      'answer 200 is no longer text/csv',
      (_, paths) => delete design(paths).responses[200]['x-formats']['text/csv'],
    ],
    ['request.power is gone', (schemas) => delete schemas.DesignRequest.properties.power],
    [
      'request.endpoint is now required',
      (schemas) => Object.assign(schemas.DesignRequest, { required: ['endpoint'] }),
    ],
    [
      'the default was 0.025 and is 0.05',
      (schemas) => (schemas.DesignRequest.properties.alpha.default = 0.05),
    ],
    ['maximum was 0.5 and is 0.2', (schemas) => (schemas.DesignRequest.properties.alpha.maximum = 0.2)],
    [
      'request.alpha was number and is integer',
      (schemas) => (schemas.DesignRequest.properties.alpha.type = 'integer'),
    ],
    [
      'request.looks was array and is integer',
      (schemas) => schemas.DesignRequest.properties.looks.anyOf.pop(),
    ],
    ['has lost the choice odds-ratio', (schemas) => schemas.BinaryEndpoint.properties.scale.enum.pop()],
    ['request.efficacy', (schemas) => schemas.Efficacy.anyOf.pop()],
    ['looks[].efficacy.spent is gone', (schemas) => delete schemas.Bound.properties.spent],
    ['efficacy.z may now be absent', (schemas) => schemas.Bound.required.shift()],
    [
      'efficacy.z may now be null',
      (schemas) => (schemas.Bound.properties.z = { anyOf: [{ type: 'number' }, { type: 'null' }] }),
    ],
    ['efficacy.p was number and is string', (schemas) => (schemas.Bound.properties.p.type = 'string')],
    ['the schema Home is gone', (schemas) => delete schemas.Home],
  ])('finds: %s', (message, change) => {
    expect(changesAfter(change)).toContainEqual(expect.stringContaining(message));
  });
});

test('the Postman collection has every route, and sets each id before a request uses it', () => {
  const { item: folders, variable } = postmanCollection(document);
  const requests = folders.flatMap((folder) => folder.item);
  expect(new Set(requests.map(({ request }) => request.description))).toEqual(
    new Set(operationsOf(document).map(({ description }) => description)),
  );
  const known = new Set(['baseUrl']);
  for (const { request, event } of requests) {
    for (const [, name] of request.url.raw.matchAll(/\{\{(\w+)\}\}/g)) expect(known).toContain(name);
    for (const [, name] of event[0].script.exec.join().matchAll(/\.set\('(\w+)'/g)) known.add(name);
  }
  expect(variable.map(({ key }) => key).sort()).toEqual([...known, 'apiKey'].sort());
  expect(requests.map(({ request }) => request.url.raw)).toEqual(
    expect.arrayContaining([
      '{{baseUrl}}/designs/{{multiArmId}}/analyses',
      '{{baseUrl}}/designs/{{multiArmId}}/multi-arm/analyses',
    ]),
  );
});
