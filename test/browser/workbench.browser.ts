// From an empty page to a saved design and its report, with a key and behind a proxy that adds a prefix.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { useService } from '../support/service.ts';
import { accessibilityFaults, settled, useBrowser } from './support.ts';

const KEY = 'a-key-for-the-browser-test';
const PREFIX = '/tools/bounds';
const LAPTOP = { viewport: { width: 1280, height: 720 }, permissions: ['clipboard-read', 'clipboard-write'] };
const service = useService({ API_KEYS: KEY });
const open = useBrowser(service);

/** It tells the service nothing of the prefix, and answers 404 outside it. */
async function startProxy() {
  const proxy = createServer((incoming, reply) => {
    if (!incoming.url.startsWith(`${PREFIX}/`)) return void reply.writeHead(404).end();
    const { method, headers } = incoming;
    const outgoing = request(service.url + incoming.url.slice(PREFIX.length), { method, headers }, (answer) =>
      answer.pipe(reply.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(outgoing.on('error', () => reply.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    proxy.close();
    proxy.closeAllConnections();
  });
  return `http://127.0.0.1:${proxy.address().port}${PREFIX}`;
}

async function giveKey(page, key: string) {
  await page.getByLabel('API key', { exact: true }).fill(key);
  await page.keyboard.press('Enter');
}

/** By the Tab key alone. */
async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((node) => node === document.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`The Tab key does not reach ${target}.`);
}

test('a design is varied, compared, saved, found, shared and reported', async () => {
  const base = await startProxy();
  const { page, response, requests, complaints } = await open(`${base}/app`, LAPTOP);
  const button = (name: string) => page.getByRole('button', { name, exact: true }).last();
  const link = (name: string | RegExp) => page.getByRole('link', { name });
  const events = () => page.locator('.tiles .figure').first().textContent();
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  const check = async () => {
    await settled(page);
    expect(await accessibilityFaults(page)).toEqual([]);
    const overflowing = () =>
      [document.documentElement, ...document.querySelectorAll('.assumptions, .outcome, .scroll, dialog')]
        .filter((node) => node.scrollWidth > node.clientWidth + 1)
        .map((node) => node.textContent.slice(0, 60));
    expect(await page.evaluate(overflowing)).toEqual([]);
  };
  expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);

  await giveKey(page, 'wrong');
  await page.getByText('does not know that key').waitFor();
  await giveKey(page, KEY);
  await check();

  await tabTo(page, link('Overall survival'));
  await page.keyboard.press('Enter');
  await tabTo(page, page.getByLabel('Looks', { exact: true }));
  await page.keyboard.type('1');
  // Schoenfeld: 4 (1.959964 + 1.281552)² / ln²(ratio) is 330.4 at 0.7, and 844.1 at 0.8.
  await expect.poll(events, { timeout: 20_000 }).toBe('331');
  await button('Pin to compare').press('Enter');
  const ratio = page.getByLabel('Hazard ratio', { exact: true });
  await ratio.press('ArrowUp');
  await expect.poll(events, { timeout: 20_000 }).toBe('845');
  await page.getByLabel('First subject enters').fill('2030-01-01');
  // 18 months of accrual and 12 of follow-up.
  await page
    .locator('.tiles')
    .getByText(/^\d Jul 2032$/)
    .waitFor();
  await check();

  const power = page.getByLabel('Power', { exact: true }).first();
  await power.fill('90');
  await page.locator('#design-power--notes').getByText('If that is a percentage, send 0.9').waitFor();
  expect(await power.getAttribute('aria-invalid')).toBe('true');
  expect(await button('Save').getAttribute('aria-disabled')).toBe('true');
  await check();
  await power.fill('0.2');
  await page.locator('#design-power--notes').getByText('If that is β').waitFor();
  await power.fill('');
  await settled(page);

  await page.getByRole('radio', { name: 'Results' }).press('ArrowRight');
  await page.getByLabel('Values, separated by commas').fill('0.7, 1');
  await page.getByRole('row', { name: /^0.7 331 / }).waitFor();
  await check();
  await page.getByRole('radio', { name: 'Vary' }).press('ArrowRight');
  await button('Copy code').click();
  const command = await copied();
  expect((await service.http.get('/designs').auth(KEY, { type: 'bearer' })).body.designs).toEqual([]);

  const name = '<b>Lung</b> & "co"';
  await button('Pin to compare').click();
  await button('Save').press('Enter');
  await page.getByLabel('Name', { exact: true }).waitFor();
  await check();
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name }).waitFor();
  const env = { ...process.env, API_KEY: KEY, NO_PROXY: '127.0.0.1', no_proxy: '127.0.0.1' };
  const { id } = JSON.parse((await promisify(execFile)('bash', ['-c', command], { env })).stdout);
  await button('Copy link').click();
  const shared = await copied();
  expect(shared).toContain(`${base}/app#/designs/${id}`);

  await link(/^Compare/).click();
  await page.getByRole('row', { name: 'endpoint.hazardRatio 0.7 0.8' }).waitFor();
  await check();
  await link('Saved').click();
  await page.getByRole('searchbox').fill('lung');
  await check();
  await link(name).click();
  await button('Report').click();
  const report = page.frameLocator('iframe');
  await report.getByText('845 events').first().waitFor();
  // Its own style sheet is let in by the policy.
  expect(await report.locator('body').evaluate((body) => getComputedStyle(body).maxWidth)).toBe('760px');
  await check();
  const [download] = await Promise.all([page.waitForEvent('download'), button('HTML').click()]);
  expect(download.suggestedFilename()).toBe(`report-${id}.html`);

  expect(requests.filter((url) => !url.startsWith(`${base}/`) && !/^(data|blob):/.test(url))).toEqual([]);
  expect(complaints.filter((text) => !/status of 40[01]/.test(text))).toEqual([]);

  const colleague = await open(shared.replace('/app#', '/app/#'));
  await giveKey(colleague.page, KEY);
  await colleague.page.getByRole('heading', { name }).waitFor();
  expect(await colleague.page.getByLabel('Hazard ratio', { exact: true }).inputValue()).toBe('0.8');
});
