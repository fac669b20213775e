import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ERROR_CODES } from '../../schemas/error-codes.ts';
import { useService } from '../support/service.ts';

const service = useService();
const NO_ID = '0'.repeat(32);

test.each([
  ['unknown-field', '/designs', { looks: 2, pwer: 0.8 }],
  ['invalid-value', '/designs', { looks: 2, power: 80 }],
  ['missing-field', '/designs', { looks: 2, efficacy: { family: 'kim-demets' } }],
  ['invalid-json', '/designs', '{"looks": 2,}'],
  ['invalid-json', '/designs', '{"looks": 2, "looks": 3}'],
  ['no-answer', '/designs', { looks: 3, efficacy: { family: 'haybittle-peto', z: 1.5 } }],
  ['route-not-found', '/design', {}],
  ['design-not-found', `/designs/${NO_ID}/boundaries`, { looks: [{ fraction: 0.5 }] }],
  ['trial-not-found', `/trials/${NO_ID}`, undefined],
  ['job-not-found', `/jobs/${NO_ID}`, undefined],
])('%s from %s', async (code, path, body) => {
  const answer = await (body ? service.http.post(path).type('json').send(body) : service.http.get(path));
  expect([answer.body.code, answer.body.errors[0].code, answer.status]).toEqual([
    code,
    code,
    ERROR_CODES[code][0],
  ]);
});

test('the manual lists every error code with its status and meaning', () => {
  const rows = readFileSync('docs/errors.md', 'utf8').match(/^\| `.*/gm);
  expect(rows).toEqual(
    Object.entries(ERROR_CODES).map(
      ([code, [status, meaning]]) => `| \`${code}\` | ${status} | ${meaning} |`,
    ),
  );
});

test('a discriminator sends each value to the one named schema that takes it', async () => {
  const { schemas } = (await service.http.get('/openapi.json')).body.components;
  const named = ($ref: string) => schemas[$ref.split('/').at(-1)];
  const unions = Object.keys(schemas).filter((name) => schemas[name].discriminator);
  expect(unions).toEqual(
    expect.arrayContaining(['Efficacy', 'Futility', 'Harm', 'Endpoint', 'StoredDesign']),
  );
  for (const { anyOf, discriminator } of unions.map((name) => schemas[name])) {
    const { propertyName, mapping } = discriminator;
    for (const { $ref } of anyOf) {
      const variants = named($ref).anyOf?.map((variant) => named(variant.$ref)) ?? [named($ref)];
      const values = variants.flatMap(({ properties }) => properties[propertyName].enum);
      expect(values.map((value) => mapping[value])).toEqual(values.map(() => $ref));
    }
  }
});

test('an answer that is JSON has no other content, and lists its other formats', async () => {
  const { paths } = (await service.http.get('/openapi.json')).body;
  const { content, 'x-formats': others } = paths['/designs'].post.responses[201];
  expect(Object.keys(content)).toEqual(['application/json']);
  expect(Object.keys(others)).toContain('text/csv');
});
