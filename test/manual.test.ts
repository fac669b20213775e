// The manual as the service serves it: every page, link and anchor, with keys set and under a prefix.
import { readdirSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { renderPage } from '../scripts/manual/markdown.ts';
import { useService } from './support/service.ts';

const service = useService({
  API_KEYS: 'a-key-that-no-request-sends',
  BASE_URL: 'https://example.com/stats',
});

const ROOT = 'https://example.com/stats/manual/';
const names = readdirSync('docs').flatMap((file) => (file.endsWith('.md') ? [file.slice(0, -3)] : []));

async function opened(name: string) {
  const answer = await service.http
    .get(`/manual/${name}`)
    .expect(200)
    .expect('content-type', /text\/html/);
  return parseHTML(answer.text).document;
}

test('the contents list every page of docs/ once', async () => {
  const links = [...(await opened('')).querySelectorAll('#contents a')];
  expect(links.map((link) => link.getAttribute('href')).sort()).toEqual(names.toSorted());
});

test('every link leads to a page and a heading that exist, and nothing loads from outside', async () => {
  const pages = new Map();
  for (const name of ['', ...names]) pages.set(`/stats/manual/${name}`, await opened(name));
  const files = new Set<string>();
  const broken: string[] = [];
  for (const [path, page] of pages) {
    expect(page.querySelector('script, style, [style]')).toBeNull();
    for (const element of page.querySelectorAll('[href], [src]')) {
      const url = new URL(element.getAttribute('href') ?? element.getAttribute('src'), new URL(path, ROOT));
      if (url.host !== 'example.com') expect(element.tagName).toBe('A');
      else if (!pages.has(url.pathname)) files.add(url.pathname);
      else if (url.hash && !pages.get(url.pathname).getElementById(decodeURIComponent(url.hash.slice(1))))
        broken.push(`${path} → ${url.pathname}${url.hash}`);
    }
  }
  expect(files).toContain('/stats/manual/workbench.png');
  for (const file of files) {
    const { status } = await service.http.get(file.replace(/^\/stats/, ''));
    if (status !== 200 || !file.startsWith('/stats/')) broken.push(file);
  }
  expect(broken).toEqual([]);
});

test('a page has a strict policy and a tag', async () => {
  const { headers } = await service.http.get('/manual/designs');
  expect(headers['content-security-policy']).toMatch(
    /^default-src 'none'; style-src 'self'; img-src 'self';/,
  );
  await service.http.get('/manual/designs').set('if-none-match', headers.etag).expect(304);
});

test('other spellings of an address lead to the page', async () => {
  await service.http.get('/manual').expect(302).expect('location', 'manual/');
  await service.http.get('/manual/designs/').expect(302).expect('location', '../designs');
  await service.http.get('/manual/designs.md').expect(200);
});

test.each(['no-such-page', '..%2F..%2Fpackage.json', '..%2Fworkbench%2Findex', '..%5Csrc%5Cmain.js', '%00'])(
  '%s is not a page',
  async (name) => {
    await service.http.get(`/manual/${name}`).expect(404);
  },
);

test('the front page and the API reference lead to the manual', async () => {
  const home = await service.http.get('/').set('authorization', 'Bearer a-key-that-no-request-sends');
  expect(home.body.manual).toBe('/stats/manual/');
  expect((await service.http.get('/docs/json')).body.externalDocs.url).toBe('/stats/manual/');
});

test('HTML in a page stays text, and a link to a file outside the manual is dropped', () => {
  const { body } = renderPage('a', '# A\n\nSend <b>it</b>: [licence](../LICENSE), [b](b.md#c).');
  expect(body.source).toContain('Send &lt;b&gt;it&lt;/b&gt;: licence, <a href="b#c">b</a>.');
});
