// The forms are made from the OpenAPI document, so a field that is added to a schema must appear in them.
import { expect, test } from 'vitest';
import { KINDS } from '../../src/kinds/table.ts';
import { useService } from '../support/service.ts';
import { settled, useBrowser } from './support.ts';

const service = useService({ THREADS: '2' });
const open = useBrowser(service);

const draft = (kind: string, request: object) =>
  `/app#/draft?${new URLSearchParams({ kind, request: JSON.stringify(request) })}`;
const variantsOf = (schema) => schema.anyOf?.flatMap(variantsOf) ?? [schema];
const namesIn = (schema) =>
  variantsOf(schema).flatMap(({ properties = {} }) =>
    Object.keys(properties).filter((name) => !properties[name]['x-found']),
  );

/** Runs in the page: the ids in the form under each choice of a list. */
async function idsUnderEachChoice(id: string) {
  const ids = new Set<string>();
  const select = document.getElementById(id);
  for (const { value } of [...select.options]) {
    select.value = value;
    select.dispatchEvent(new Event('change', { bubbles: true }));
    await new Promise((done) => setTimeout(done));
    for (const node of document.querySelectorAll('.assumptions [id]')) ids.add(node.id);
  }
  return [...ids];
}

test('every starting example has a design without a warning, and every field of every kind has a control', async () => {
  const { page, complaints } = await open('/app');
  await settled(page);
  const starters = await page.locator('a.starter').evaluateAll((links) => links.map(({ href }) => href));
  expect(starters.length).toBeGreaterThanOrEqual(KINDS.length + 7);
  for (const address of starters) {
    await page.goto(address);
    await settled(page);
    expect(await page.locator('.outcome .note').allTextContents(), address).toEqual([]);
    expect(await page.locator('.outcome table').count(), address).toBeGreaterThan(0);
  }
  expect(complaints).toEqual([]);

  for (const { name: kind, request } of KINDS) {
    await page.goto(draft(kind, {}));
    await page.locator('.assumptions').waitFor();
    for (const name of namesIn(request)) {
      const id = `design-${name}`;
      expect(await page.locator(`#${id}`).count(), `${kind} ${name}`).toBe(1);
      const inner = namesIn(request.properties[name]).filter((field) => !/^(type|family)$/.test(field));
      if (inner.length === 0 || (await page.locator(`select#${id}`).count()) === 0) continue;
      const ids = await page.evaluate(idsUnderEachChoice, id);
      expect(
        inner.filter((field) => !ids.includes(`${id}-${field}`)),
        `${kind} ${name}`,
      ).toEqual([]);
    }
  }
});

test('a test, strata and a harm bound are entered, the address holds them, and a stray field can be cleared', async () => {
  const endpoint = {
    type: 'survival',
    hazardRatio: 0.7,
    controlMedian: 12,
    accrual: [{ duration: 18, rate: 30 }],
    followUp: 12,
  };
  const { page } = await open(draft('group-sequential', { looks: 2, endpoint, powr: 0.8 }));
  await page.locator('#design-powr--notes').getByText('The nearest is power').waitFor();
  await page.locator('#design-powr').fill('');
  await page.locator('summary', { hasText: 'Strata' }).click();
  await page.locator('#design-endpoint-test').selectOption({ label: 'RMST' });
  // Until this answer comes, the button still points at the stray field.
  await page.locator('#design-endpoint-test-time--notes').getByText('missing').waitFor();
  await page.getByRole('button', { name: 'Show the field' }).click();
  await page.keyboard.type('12');
  for (const [i, share] of ['0.9', '0.4', '0.6'].entries()) {
    await page.getByRole('button', { name: 'Add to Strata' }).click();
    await page.locator(`#design-endpoint-strata-${i}-share`).fill(share);
  }
  await page.getByRole('button', { name: 'Remove Strata 1' }).click();
  await page.locator('#design-harm').selectOption({ label: 'Lan-DeMets Pocock' });
  await page.locator('#design-harm-alpha').fill('0.1');
  const inAddress = () => JSON.parse(new URLSearchParams(page.url().split('?')[1]).get('request'));
  await expect.poll(inAddress, { timeout: 10_000 }).toEqual({
    looks: 2,
    endpoint: { ...endpoint, test: { name: 'rmst', time: 12 }, strata: [{ share: 0.4 }, { share: 0.6 }] },
    harm: { family: 'lan-demets-pocock', alpha: 0.1 },
  });
  await page.reload();
  await page.locator('caption', { hasText: /^Harm/ }).waitFor();
});
