import { expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../../src/config.ts';
import { checkExposure } from '../../../src/service/access/index.ts';
import { startService, useService } from '../../support/service.ts';

const ORIGIN = 'https://apps.example.com';
const service = useService({ API_KEYS: 'first-secret, second-secret', CORS_ORIGINS: ORIGIN });

const designWith = (authorization: string, to = service) =>
  to.post('/designs', { looks: 2 }).set('authorization', authorization);

test('only health and the API reference are open', async () => {
  const { paths } = (await service.http.get('/openapi.json')).body;
  const open: string[] = [];
  for (const [path, methods] of Object.entries(paths)) {
    for (const method of Object.keys(methods)) {
      const answer = await service.http[method](path.replace(/\{\w+\}/g, 'a'));
      if (answer.status !== 401) open.push(path);
    }
  }
  expect(open.sort()).toEqual(['/health', '/openapi.json', '/ready']);
  expect((await service.http.get('/docs')).status).toBe(200);
  expect((await service.http.get('/no-such-route')).status).toBe(401);
});

test('each key works, nothing like one does, and none is logged', async () => {
  for (const header of ['Bearer first-secret', 'bearer second-secret']) {
    expect((await designWith(header)).status).toBeLessThan(300);
  }
  for (const header of [
    'Bearer first-secre',
    'Bearer first-secrett',
    'Bearer FIRST-SECRET',
    'Bearer ',
    'first-secret',
  ]) {
    const answer = await designWith(header);
    expect([answer.status, answer.type]).toEqual([401, 'application/problem+json']);
    expect(answer.headers['www-authenticate']).toMatch(/^Bearer/);
  }
  await service.http.get('/nowhere/first-secret?key=first-secret');
  expect(service.log()).not.toMatch(/-secre/i);
});

test('CORS admits the listed origin alone, and a preflight needs no key', async () => {
  const preflight = (origin: string) =>
    service.http.options('/designs').set({ origin, 'access-control-request-method': 'POST' });
  const allowed = await preflight(ORIGIN);
  expect([allowed.status, allowed.headers['access-control-allow-origin']]).toEqual([204, ORIGIN]);
  expect((await preflight('https://other.example.com')).headers).not.toHaveProperty(
    'access-control-allow-origin',
  );
});

test('past its rate a key gets 429 with Retry-After, while other keys and health go on', async () => {
  const limited = await startService({ API_KEYS: 'a,b', RATE_LIMIT: '2' });
  onTestFinished(limited.stop);
  const answers = [];
  for (const key of ['a', 'a', 'a', 'b']) answers.push(await designWith(`Bearer ${key}`, limited));
  expect(answers.map((answer) => answer.status)).toEqual([201, 200, 429, 200]);
  expect(Number(answers[2].headers['retry-after'])).toBeGreaterThan(0);
  expect((await limited.http.get('/health')).status).toBe(200);
});

test('listening beyond loopback needs keys, or a setting that says it is meant', async () => {
  const exposure = (env: object) => checkExposure(readConfig(env));
  for (const HOST of ['0.0.0.0', '::']) await expect(exposure({ HOST })).rejects.toThrow('Set API_KEYS');
  for (const env of [
    { HOST: 'localhost' },
    { HOST: '::1' },
    { HOST: '0.0.0.0', API_KEYS: 'k' },
    { HOST: '0.0.0.0', ALLOW_OPEN_ACCESS: 'true' },
  ]) {
    await expect(exposure(env)).resolves.toBeUndefined();
  }
});

test('metrics count by route pattern and hold nothing that a caller wrote', async () => {
  const authorization = 'Bearer first-secret';
  const { id } = (await designWith(authorization)).body;
  await service.http.get(`/designs/${id}`).set({ authorization });
  const { text } = await service.http.get('/metrics').set({ authorization });
  expect(text).toContain(
    'trialbounds_request_seconds_count{method="GET",route="/designs/:id",status="200"} 1',
  );
  expect(text).toMatch(/trialbounds_designs_served_total\{source="memory"\} [1-9]/);
  expect(text).not.toContain(id);
});
