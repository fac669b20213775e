// The headers are those that browsers send, by the Fetch standard.
import { expect, test } from 'vitest';
import { useService } from '../../support/service.ts';

const [APP, OTHER] = ['https://apps.example.com', 'https://other.example.com'];
const keyed = useService({ API_KEYS: 'secret', CORS_ORIGINS: APP });
const keyless = useService({ CORS_ORIGINS: APP, BASE_URL: 'http://trials.example.com' });

const sendForm = (service, headers: object) =>
  service.post('/designs', '{"looks": 2}').type('text/plain').auth('', 'secret').set(headers);

test.each([
  [{ origin: OTHER, 'sec-fetch-site': 'cross-site' }],
  [{ origin: 'http://127.0.0.1:1', 'sec-fetch-site': 'same-site' }],
  [{ origin: OTHER }],
  [{ origin: 'null' }],
])(
  'a change from a page with %j is refused, with a remembered password and without keys',
  async (headers) => {
    for (const service of [keyed, keyless]) {
      expect((await sendForm(service, headers).expect(403)).body.detail).toContain('CORS_ORIGINS');
      await service.http.delete('/jobs/a').auth('', 'secret').set(headers).expect(403);
      // A link to a report may stand on any page.
      await service.http.get('/').auth('', 'secret').set(headers).expect(200);
    }
  },
);

test('programs, our own pages and listed web apps pass', async () => {
  for (const service of [keyed, keyless]) {
    for (const headers of [
      {},
      { origin: service.url },
      { origin: service.url, 'sec-fetch-site': 'same-origin' },
      { origin: APP, 'sec-fetch-site': 'cross-site' },
    ]) {
      expect((await sendForm(service, headers)).ok, JSON.stringify(headers)).toBe(true);
    }
  }
  // A gateway that adds its key may pass its caller's headers on.
  await keyed
    .post('/designs', { looks: 2 })
    .set({ origin: OTHER, authorization: 'Bearer secret' })
    .expect(200);
  await keyless.post('/designs', { looks: 2 }).set({ origin: OTHER, authorization: 'Bearer x' }).expect(403);
});

test('without keys, a page whose own name points at this machine can neither read nor write', async () => {
  const browser = { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64)' };
  const host = 'other.example.com:3000';
  await sendForm(keyless, { host, origin: `http://${host}` }).expect(403);
  const read = (headers: object) => keyless.http.get('/jobs').set(headers);
  await read({ ...browser, host, 'x-forwarded-host': 'localhost', 'x-forwarded-proto': 'https' }).expect(403);
  for (const known of ['localhost:3000', '[::1]:3000', 'trials.example.com'])
    await read({ ...browser, host: known }).expect(200);
  // Through a proxy, as with the release: a program, and a browser over HTTPS.
  await read({ host }).expect(200);
  await read({ ...browser, host, 'sec-fetch-site': 'none', 'x-forwarded-proto': 'https' }).expect(200);
});
