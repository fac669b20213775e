import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { HOSTILE, KINDS, shown } from '../views/examples.ts';
import { crowdedTexts, useBrowser } from './support.ts';

const service = useService();
const open = useBrowser(service);

test('the front page leads to the reference and to each example report', async () => {
  const { page, complaints } = await open('/');
  const examples = await page.locator('a[href^="examples/"]').allTextContents();
  expect(examples).toHaveLength(4);
  for (const name of examples) {
    await page.getByRole('link', { name, exact: true }).click();
    await page.getByRole('heading', { name: 'Text for the protocol' }).waitFor();
    expect(await page.evaluate(crowdedTexts)).toEqual([]);
    await page.goBack();
  }
  await page.getByRole('link', { name: 'API reference' }).click();
  await page.getByText('Design a group sequential trial').waitFor();
  expect(complaints).toEqual([]);
});

test.each(KINDS)(
  'the report of $name is styled, self-contained, legible and prints',
  async ({ path, body }) => {
    const { id } = await service.ok(path, body);
    // The width of an A4 page inside its margins.
    const { page, requests, complaints } = await open(`/designs/${id}/report`, {
      viewport: { width: 672, height: 900 },
    });
    await page.emulateMedia({ media: 'print' });
    expect(requests).toEqual([`${service.url}/designs/${id}/report`]);
    expect(complaints).toEqual([]);
    expect(
      await page
        .locator('table')
        .first()
        .evaluate((table) => getComputedStyle(table).borderCollapse),
    ).toBe('collapse');
    expect(await page.locator('svg').count()).toBeGreaterThan(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(672);
    expect(await page.evaluate(crowdedTexts)).toEqual([]);
    const pages = (await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g);
    expect(pages.length).toBeLessThan(9);
  },
);

test('a plot opened by itself is well-formed and breaks no policy', async () => {
  const [first, second] = [
    await service.design(KINDS[0].body),
    await service.design({ ...KINDS[0].body, looks: 3 }),
  ];
  for (const name of ['boundaries', 'power', 'expected-size', 'spending']) {
    const { page, complaints } = await open(`/designs/${first.id}/plots/${name}.svg?with=${second.id}`);
    expect(await page.evaluate(() => document.documentElement.localName)).toBe('svg');
    expect(await page.evaluate(crowdedTexts)).toEqual([]);
    expect(complaints).toEqual([]);
  }
});

test('names stay text in a graph’s page and in its drawing', async () => {
  const body = { preset: 'holm', hypotheses: HOSTILE.map((name) => ({ name, p: 0.001 })) };
  const { page } = await open('/');
  const html = await shown(service, '/multiplicity/graph?format=html', body);
  const svg = await shown(service, '/multiplicity/graph?format=svg', body);
  const read = ([source, type]) => {
    const parsed = new DOMParser().parseFromString(source, type);
    return {
      foreign: parsed.querySelectorAll('script, img, a, parsererror').length,
      text: parsed.documentElement.textContent,
    };
  };
  for (const source of [
    [html, 'text/html'],
    [svg, 'image/svg+xml'],
  ]) {
    const { foreign, text } = await page.evaluate(read, source);
    expect(foreign).toBe(0);
    expect(text).toContain('<script>x()</script>');
  }
});
