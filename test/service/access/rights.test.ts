import { expect, test } from 'vitest';
import { readConfig } from '../../../src/config.ts';
import { useService } from '../../support/service.ts';

const service = useService({
  API_KEYS: 'all:secret=, edc-secret name=edc blinded, dmc-secret read-only name=dmc',
});

const bearer = (key: string) => ({ authorization: `Bearer ${key}` });

test('a key of the release keeps all its characters and all rights', () => {
  expect(readConfig({ API_KEYS: 'a:blinded;name=b,c,c' }).apiKeys).toEqual([
    { secret: 'a:blinded;name=b', name: 'key-1', rights: ['outcomes', 'store'] },
    { secret: 'c', name: 'key-2', rights: ['outcomes', 'store'] },
  ]);
});

test.each([
  'secret blind',
  'secret name=',
  'secret name=a name=b',
  'name=a blinded',
  'secret,secret blinded',
])('API_KEYS="%s" stops start-up, and is not quoted', (API_KEYS) =>
  expect(() => readConfig({ API_KEYS })).toThrow(/^API_KEYS(?!.*secret)/),
);

test('a browser is offered Basic, and opens a report with the key as its password', async () => {
  const asked = await service.http.get('/examples/survival').expect(401);
  expect(asked.headers['www-authenticate']).toBe('Bearer realm="trialbounds", Basic realm="trialbounds"');
  const { id } = (await service.post('/designs', { looks: 2 }).auth('', 'all:secret=')).body;
  const report = () => service.http.get(`/designs/${id}/report`);
  await report().auth('anyone', 'all:secret=').expect(200).expect('content-type', /html/);
  await report().auth('edc-secret', '').expect(401);
  await report().auth('edc', 'edc-secre').expect(401);
});

test('a blinded key gets bounds but sends no outcomes, a read-only key stores nothing, and the log names both', async () => {
  const { id } = (await service.post('/designs', { looks: 3 }).set(bearer('edc-secret')).expect(201)).body;
  const statuses = async (path: string, body: object) => [
    (await service.post(path, body).set(bearer('edc-secret'))).status,
    (await service.post(path, body).set(bearer('dmc-secret'))).status,
  ];
  expect(await statuses(`/designs/${id}/boundaries`, { looks: [{ fraction: 0.4 }] })).toEqual([200, 200]);
  expect(await statuses(`/designs/${id}/analyses`, { looks: [{ fraction: 0.4, z: 1 }] })).toEqual([403, 200]);
  expect(await statuses('/designs', { looks: 4 })).toEqual([201, 403]);
  expect(await statuses('/nowhere', {})).toEqual([404, 404]);
  expect(service.log()).toMatch(/analyses","status":403,.*"key":"edc"/);
  expect(service.log()).toMatch(/designs","status":403,.*"key":"dmc"/);
  expect(service.log()).not.toContain('secret');
});

test('a read-only key reads an example without storing it', async () => {
  const { text } = await service.http.get('/examples/survival').set(bearer('dmc-secret')).expect(200);
  await service.http
    .get(`/designs/${/\b[0-9a-f]{32}\b/.exec(text)[0]}`)
    .set(bearer('dmc-secret'))
    .expect(404);
});

test('every route that takes outcomes is closed to a blinded key, and every one that stores to a read-only key', async () => {
  const { paths } = (await service.http.get('/openapi.json')).body;
  const closedTo = async (key: string) => {
    const closed: string[] = [];
    for (const [path, methods] of Object.entries(paths)) {
      for (const method of Object.keys(methods)) {
        const { status } = await service.http[method](path.replace(/\{\w+\}/g, 'a')).set(bearer(key));
        if (status === 403) closed.push(`${method} ${path}`);
      }
    }
    return closed;
  };
  const [blinded, readOnly] = [await closedTo('edc-secret'), await closedTo('dmc-secret')];
  const outcomes = Object.keys(paths).filter((path) =>
    /analyses$|^\/multiplicity\/.*graph$|-tests$/.test(path),
  );
  expect(blinded).toEqual(expect.arrayContaining(outcomes.map((path) => `post ${path}`)));
  expect(readOnly).toEqual(
    expect.arrayContaining(['post /designs/multi-arm', 'post /simulations', 'delete /jobs/{id}']),
  );
  // Outcomes are never stored, so a route closed to both has not declared what it needs.
  expect(blinded.filter((route) => readOnly.includes(route))).toEqual([]);
});
