// Bounds of JENNISON are those printed by Jennison (2022), 1.6, and given by gsDesign.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { ask, DELAYED, JENNISON, KINDS, MULTI_ARM, SURVIVAL, shown } from './examples.ts';

const service = useService();

const rowsOf = (csv: string) => parse(csv, { bom: true, columns: true });
const pageOf = async (path: string) => parseHTML(await shown(service, path)).document;
const protocolOf = async (body: object, query = '') => {
  const page = await pageOf(`/designs/${(await service.design(body)).id}/report${query}`);
  return [...page.querySelectorAll('h2 ~ p')]
    .slice(0, 2)
    .map((node) => node.textContent)
    .join(' ');
};

test('the terminal table has look, size, z, p, effect, error spent and stopping chances', async () => {
  const text = await shown(service, '/designs', JENNISON, { accept: 'text/plain' });
  // Look 1 spends 0.025 × 0.2² = 0.001, and its effect is 3.0902 × 2 × 0.8 / √38.08.
  expect(text).toMatch(/^ +1 +20\.0% +38\.1 +3\.090 +0\.00100 +0\.801 +0\.00100 +0\.0010 +0\.06\d\d$/m);
  expect(text).toMatch(/^ +5 +100\.0% +190\.4 +2\.114 .* 0\.02500 /m);
  expect(text).toMatch(/^ +1 +20\.0% +38\.1 +-1\.109 .* 0\.00400 /m);
});

test('format overrides Accept, each form has its own tag, and a wrong one is refused', async () => {
  const path = `/designs/${(await service.design(JENNISON)).id}`;
  const [json, text] = [
    await ask(service, path),
    await ask(service, `${path}?format=TEXT`, undefined, { accept: 'text/csv' }),
  ];
  expect(text.headers.get('content-type')).toBe('text/plain; charset=utf-8');
  expect([json.headers.get('vary'), text.headers.get('vary')]).toEqual(['Accept', 'Accept']);
  const held = (answer) => ({ 'if-none-match': answer.headers.get('etag'), accept: 'text/plain' });
  expect((await ask(service, path, undefined, held(json))).status).toBe(200);
  expect((await ask(service, path, undefined, held(text))).status).toBe(304);
  expect((await service.refused('/designs?format=pdf', JENNISON, 400)).pointer).toBe('/format');
});

describe.each(KINDS)('$name', ({ path, body }) => {
  test('has a table that fits, and CSV with the digits of the JSON', async () => {
    const { id, looks } = await service.ok(path, body);
    const text = await shown(service, `/designs/${id}?format=text`);
    for (const line of text.split('\n')) expect(line).toMatch(/^[ -~]{0,100}$/);
    for (const look of looks) expect(text).toContain(look.efficacy.z.toFixed(3));
    const bytes = Buffer.from(await (await ask(service, `${path}?format=csv`, body)).arrayBuffer());
    expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    expect(rowsOf(bytes).map((row) => Number(row.efficacyZ))).toEqual(looks.map((look) => look.efficacy.z));
  });

  test('has a report whose curl command gives the same design', async () => {
    const { id, engine } = await service.ok(path, body);
    const answer = await ask(service, `/designs/${id}/report`);
    expect(answer.headers.get('content-security-policy')).toMatch(/^default-src 'none'/);
    const html = await answer.text();
    expect(html).not.toMatch(/NaN|undefined|Infinity|<script|\b(src|href)=/);
    const page = parseHTML(html).document;
    expect(page.querySelector('.subtitle').textContent).toContain(`${id}, trialbounds ${engine}`);
    expect(page.querySelectorAll('li').length).toBeGreaterThan(0);
    const command = `${page.querySelector('pre').textContent.trim()} --silent --noproxy '*'`;
    expect(command).toContain(`curl '${service.url}${path}'`);
    expect(JSON.parse((await promisify(execFile)('bash', ['-c', command])).stdout).id).toBe(id);
  });
});

test('the protocol text states the hypothesis, whole sizes and whether futility binds', async () => {
  const text = await protocolOf(JENNISON);
  expect(text).toContain('4 interim analyses and a final analysis');
  expect(text).toContain('difference in means (treatment minus control) is at most 0');
  // 95.2 an arm, rounded up.
  expect(text).toContain('a maximum of 192 subjects (96 in each arm)');
  expect(text).toContain('They are non-binding');
  expect(await protocolOf({ ...JENNISON, futility: { ...JENNISON.futility, binding: true } })).toContain(
    'They are binding',
  );
});

test('the protocol text follows the direction, the margin and the unit of time', async () => {
  const survival = await protocolOf(SURVIVAL, '?timeUnit=months');
  expect(survival).toContain('hazard ratio (treatment over control) is at least 1');
  expect(survival).toContain('subjects per month for 18 months');
  const endpoint = { type: 'survival', hazardRatio: 1, nullEffect: 1.3 };
  expect(await protocolOf({ looks: 1, endpoint })).toContain('is at least 1.3, the non-inferiority margin,');
  const superior = { type: 'survival', hazardRatio: 0.5, nullEffect: 0.8 };
  expect(await protocolOf({ looks: 1, endpoint: superior })).not.toContain('non-inferiority');
});

test('a warning reaches every form', async () => {
  const { id, warnings } = await service.design({
    looks: 4,
    endpoint: { type: 'normal', difference: 2, sd: 1 },
  });
  const [{ code, message }] = warnings;
  expect(await shown(service, `/designs/${id}?format=text`)).toContain(`Warning (${code})`);
  expect(rowsOf(await shown(service, `/designs/${id}?format=csv`)).at(-1).warnings).toContain(message);
  expect((await pageOf(`/designs/${id}/report`)).querySelector('.warning').textContent).toContain(message);
});

test('a Host header that is no host name stays out of the report’s command', async () => {
  const url = `/designs/${(await service.design({ looks: 1 })).id}/report`;
  const { body } = await service.app.inject({ url, headers: { host: "a';b" } });
  expect(body).toContain('curl &#39;http://localhost:3000/designs&#39;');
});

test.each([
  ['/designs', JENNISON, 'boundaries', /^ +1 +20\.0% +38\.1 +3\.090 /m],
  [
    '/designs/delayed-response',
    DELAYED,
    'delayed-response/boundaries',
    /Decision: reject H0.*\n +1 .* 1\.960 /s,
  ],
  ['/designs/multi-arm', MULTI_ARM, 'multi-arm/boundaries', /drop the arm.*\n +1 +20\.0% .* 0\.000 /s],
])('the bounds of a running trial from %s have a table', async (path, body, route, row) => {
  const at = `/designs/${(await service.ok(path, body)).id}/${route}`;
  const request = { looks: [{ fraction: 0.2 }] };
  expect(await shown(service, at, request, { accept: 'text/plain' })).toMatch(row);
  const [first] = rowsOf(await shown(service, at, request, { accept: 'text/csv' }));
  expect(Number(first.attainedAlpha)).toBe((await service.ok(at, request)).attainedAlpha);
});

describe('a comparison', () => {
  const classical = (family: string, rest = {}) =>
    service.design({ looks: 5, alpha: 0.05, sides: 2, efficacy: { family }, ...rest });

  test('sets out the Pocock and O’Brien-Fleming figures that gsDesign gives', async () => {
    const path = `/designs/${(await classical('pocock')).id}/comparison?with=${(await classical('obrien-fleming')).id}`;
    const { designs, warnings } = JSON.parse(await shown(service, path));
    expect(designs.map(({ looks }) => looks[4].efficacyZ.toFixed(3))).toEqual(['2.413', '2.040']);
    expect(warnings).toEqual([]);
    expect(await shown(service, `${path}&format=text`)).toMatch(/^Inflation factor +1\.207 +1\.026$/m);
    expect(
      rowsOf(await shown(service, `${path}&format=csv`))
        .map(({ label }) => label)
        .join(''),
    ).toBe('AAAAABBBBB');
    expect((await pageOf(`${path}&format=html`)).querySelectorAll('svg')).toHaveLength(4);
  });

  test('warns of unequal terms, and names an unknown id by its place', async () => {
    const path = `/designs/${(await classical('pocock')).id}/comparison?with=${(await classical('pocock', { power: 0.8 })).id}`;
    expect(JSON.parse(await shown(service, path)).warnings[0].message).toContain('differ in power,');
    const missing = await service.http.get(`${path},abc`);
    expect([missing.status, missing.body.detail]).toEqual([404, expect.stringContaining('entry 2 of with')]);
  });
});

test('the front page is JSON for a program, and its examples are stored designs', async () => {
  const { examples } = JSON.parse(await shown(service, '/'));
  const [id] = (await pageOf(examples[0])).querySelector('.subtitle').textContent.match(/[0-9a-f]{32}/);
  expect((await service.http.get(`/designs/${id}`)).status).toBe(200);
  expect(await shown(service, '/', undefined, { accept: 'text/html' })).toContain('<a href="docs">');
});
