import { expect, test } from 'vitest';
import { readConfig } from '../../src/config.ts';
import { serveHere, trial } from '../support/jobs.ts';

const FORWARDED = {
  'x-forwarded-prefix': '/stats/',
  'x-forwarded-host': 'apps.example.com',
  'x-forwarded-proto': 'https',
};

test.each([
  [{ TRUST_PROXY: 'loopback' }, FORWARDED],
  [{ BASE_URL: 'https://apps.example.com/stats/' }, { 'x-forwarded-prefix': '/ignored' }],
])('with %j every address has the prefix', async (env, headers) => {
  const { http, post } = await serveHere(env);
  const get = (path: string) => http.get(path).set(headers);
  for (let repeat = 0; repeat < 2; repeat++)
    await post('/designs', { looks: 2 })
      .set(headers)
      .expect('location', /^\/stats\/designs\/\w+$/);
  await post('/simulations', trial(10))
    .set(headers)
    .expect('location', /^\/stats\/jobs\/\w+$/);
  expect((await get('/')).text).not.toMatch(/"\/(?!stats\/)/);
  expect((await get('/examples/survival')).text).toContain('https://apps.example.com/stats/designs');
  for (const path of ['/openapi.json', '/docs/json'])
    expect((await get(path)).body.servers).toEqual([{ url: '/stats' }]);
  for (const path of ['/docs', '/docs/']) {
    const links = [...(await get(path)).text.matchAll(/(?:src|href)="([^"]+)"/g)];
    const files = links.map(([, link]) => new URL(link, `https://apps.example.com/stats${path}`).pathname);
    expect(files).toContain('/stats/docs/static/swagger-initializer.js');
    expect(files.filter((file) => !file.startsWith('/stats/docs/static/'))).toEqual([]);
  }
  await get('/docs/static/index.html').expect('location', '/stats/docs/');
});

test('forwarding headers count only from a trusted proxy, and then give the rate limit its address', async () => {
  const seen = async (TRUST_PROXY: string) => {
    const { http } = await serveHere({ TRUST_PROXY, RATE_LIMIT: '1' });
    const from = (address: string, prefix: string) =>
      http.get('/').set({ 'x-forwarded-for': address, 'x-forwarded-prefix': prefix });
    const [first, second] = [
      await from('192.0.2.1', '/stats'),
      await from('192.0.2.2', '//other.example.com'),
    ];
    return [
      first.body.docs,
      second.body.docs ?? second.status,
      (await from('192.0.2.9, 192.0.2.1', '')).status,
    ];
  };
  expect(await seen('true')).toEqual(['/stats/docs', '/docs', 429]);
  expect(await seen('10.0.0.0/8')).toEqual(['/docs', 429, 429]);
});

test.each([
  { TRUST_PROXY: 'proxy.example.com' },
  { TRUST_PROXY: '10.0.0.0/33' },
  { BASE_URL: '/stats' },
  { BASE_URL: 'https://user:secret@apps.example.com' },
  { BASE_URL: 'https://apps.example.com/a$b' },
])('%j stops start-up', (env) => {
  expect(() => readConfig(env)).toThrow(Object.keys(env)[0]);
});
