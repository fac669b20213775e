// The service under a path prefix behind nginx, set up as docs/access.md says. Run by .ci/deployments.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { startDaemon } from '../support/daemon.ts';
import { serveHere, trial } from '../support/jobs.ts';

const DOCUMENTED = /```nginx\n(.*?)```/s.exec(readFileSync('docs/access.md', 'utf8'))[1];
const TEMPORARY = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
  (name) => `${name}_temp_path ${name};`,
);

test.runIf(process.env.TEST_DEPLOYMENTS)('every address that the service gives leads somewhere', async () => {
  const service = await serveHere({ API_KEYS: 'secret', TRUST_PROXY: 'loopback' });
  const port = await startDaemon(['nginx', '-p', '.', '-e', 'stderr', '-c', 'nginx.conf'], (port) => ({
    'nginx.conf': `daemon off; master_process off; pid pid; events {}
      http { access_log off; ${TEMPORARY.join(' ')}
        server { listen 127.0.0.1:${port}; location / { return 404; }
          ${DOCUMENTED.replace('http://127.0.0.1:3000', service.url)} } }`,
  }));
  const origin = `http://127.0.0.1:${port}`;
  const base = `${origin}/trialbounds/`;
  const authorization = `Basic ${btoa(':secret')}`;
  const open = async (address: string, from = base, options = {}) => {
    const url = new URL(address, from);
    expect(url.origin).toBe(origin);
    const answer = await fetch(url, { headers: { authorization, origin }, ...options });
    expect(answer.ok, `${answer.status} from ${url}`).toBe(true);
    return answer;
  };
  const page = async (address: string) =>
    parseHTML(await (await open(address, base, { headers: { authorization, accept: 'text/html' } })).text())
      .document;

  expect((await fetch(base)).headers.get('www-authenticate')).toContain('Basic');
  const { docs, openapi, examples } = await (await open('')).json();
  for (const address of [docs, openapi, ...examples]) await open(address);
  for (const address of ['', 'docs', 'docs/']) {
    const links = [...(await page(address)).querySelectorAll('[src], [href]')];
    expect(links.length).toBeGreaterThan(3);
    for (const link of links)
      await open(link.getAttribute('src') ?? link.getAttribute('href'), base + address);
  }

  // As "Try it out" does: the document's server, then the path.
  const [{ url: server }] = (await (await open('docs/json')).json()).servers;
  const post = (path: string, body: object) =>
    open(server + path, base, { method: 'POST', body: JSON.stringify(body) });
  const job = (await post('/simulations', trial(10))).headers.get('location');
  expect(await (await open(`${job}/events`)).text()).toContain('event: done');
  const design = (await post('/designs', { looks: 3 })).headers.get('location');
  const { id } = await (await open(design)).json();

  const command = (await page(`${design}/report`)).querySelector('pre').textContent;
  expect(command).toContain(`${base}designs`);
  const env = { PATH: process.env.PATH, API_KEY: 'secret' };
  expect(JSON.parse((await promisify(execFile)('sh', ['-c', command], { env })).stdout).id).toBe(id);
});
