import { expect, test } from 'vitest';
import { startService, useService } from '../support/service.ts';

const service = useService();

const request = {
  looks: 4,
  futility: { family: 'kim-demets', rho: 2 },
  endpoint: { type: 'normal', difference: 0.4, sd: 0.8 },
};
const json = JSON.stringify(request);

test('a design is 201 once, then 200, and reads back the same', async () => {
  const first = await service.post('/designs', { looks: 7 });
  const again = await service.post('/designs', { looks: 7 });
  const read = await service.http.get(first.headers.location);
  expect([first.status, again.status, read.status]).toEqual([201, 200, 200]);
  expect([again.text, read.text]).toEqual([first.text, first.text]);
  expect(first.headers['cache-status']).toContain('fwd=miss');
  expect(again.headers['cache-status']).toContain('hit');
  const held = await service.http.get(first.headers.location).set('if-none-match', read.headers.etag);
  expect([held.status, held.text]).toEqual([304, '']);
});

test('the echoed spec is the same design', async () => {
  const made = await service.design({ ...request, looks: [176, 235] });
  expect((await service.design(made.spec)).id).toBe(made.id);
});

test('identical concurrent requests compute once', async () => {
  const answers = await Promise.all(
    Array.from({ length: 12 }, () => service.post('/designs', { looks: 40 })),
  );
  expect(answers.map((answer) => answer.status).sort()).toEqual([...Array(11).fill(200), 201]);
  expect(new Set(answers.map((answer) => answer.text)).size).toBe(1);
});

test('a design that has left the cache comes from the store', async () => {
  const small = await startService({ CACHE_MB: '1' });
  const { id } = await small.design({ looks: 2 });
  for (let looks = 60; looks < 100; looks++) await small.design({ looks, futility: request.futility });
  expect((await small.http.get(`/designs/${id}`)).headers['cache-status']).toContain('detail=store');
  await small.stop();
});

test.each([
  [
    'another key order',
    { endpoint: { sd: 0.8, type: 'normal', difference: 0.4 }, futility: request.futility, looks: 4 },
  ],
  [
    'defaults written out',
    { ...request, alpha: 0.025, sides: 1, efficacy: { family: 'lan-demets-obrien-fleming' } },
  ],
  ['null for an optional field', { ...request, power: null, maxEvents: null, efficacy: null }],
  ['numbers as strings', { ...request, looks: '4', alpha: '2.5e-2' }],
  ['letter case in a choice', { ...request, futility: { family: 'Kim-DeMets', rho: 2, binding: 'FALSE' } }],
  ['looks as fractions', { ...request, looks: [0.25, 0.5, 0.75, 1] }],
  ['looks as sizes', { ...request, looks: [30, 60, 90, 120] }],
  ['a byte-order mark', Buffer.from(`\ufeff${json}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${json}`, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(json, 'utf16le').swap16()],
])('%s gives the same id, labelled as a form', async (_, body) => {
  const answer = await fetch(`${service.url}/designs`, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: Buffer.isBuffer(body) ? body : JSON.stringify(body),
  });
  expect((await answer.json()).id).toBe((await service.design(request)).id);
});

test('any change that matters gives another id', async () => {
  const changes = [
    {},
    { alpha: 0.0250001 },
    { futility: { ...request.futility, binding: true } },
    { sides: 2 },
  ];
  const made = await Promise.all(changes.map((change) => service.design({ ...request, ...change })));
  expect(new Set(made.map(({ id }) => id)).size).toBe(changes.length);
});

test('an unknown id or path is a 404 problem', async () => {
  for (const path of [`/designs/${'0'.repeat(32)}`, "/designs/x'--", '/design']) {
    const answer = await service.http.get(path);
    expect([answer.status, answer.type]).toEqual([404, 'application/problem+json']);
  }
});

test('each request is logged under the id that its answer carries', async () => {
  const answer = await service.post('/designs', request).set('x-request-id', 'edc-42');
  expect(answer.headers['x-request-id']).toBe('edc-42');
  await expect.poll(service.log).toMatch(/"reqId":"edc-42".*"route":"\/designs"/);
});

test('a repeated request is answered as before, and nothing merely like it is', async () => {
  const body = '{"looks": 9, "alpha": null}';
  const first = await service.post('/designs', body);
  const again = await service.post('/designs', body);
  expect([again.status, again.text, again.headers.location]).toEqual([
    200,
    first.text,
    first.headers.location,
  ]);
  expect((await service.post('/designs', body).accept('text/csv')).type).toBe('text/csv');
  await service.refused('/designs?final=true', body, 400);
  await service.refused('/designs', body.replace('null', '1e999'), 400);
});
