import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { useBrowser } from './support.ts';

const KEY = 'a-key-for-the-browser-test';
const service = useService({ API_KEYS: KEY });
const open = useBrowser(service);

async function tryOut(page, operationId: string, id?: string) {
  const operation = page.locator(`.opblock[id$="-${operationId}"]`);
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();
  if (id) await operation.getByPlaceholder('id', { exact: true }).fill(id);
  await operation.getByRole('button', { name: 'Execute' }).click();
  const answer = operation.locator('.live-responses-table .response');
  return {
    status: await answer.locator('.response-col_status').textContent(),
    body: JSON.parse(await answer.locator('.highlight-code pre').first().textContent()),
  };
}

test('"Try it out" takes a key, creates the example design and monitors it, loading nothing from outside', async () => {
  const { page, response, requests, complaints } = await open('/docs');
  expect(response.headers()['content-security-policy']).toContain("default-src 'none'");
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  const dialog = page.locator('.modal-ux');
  await dialog.getByRole('textbox').fill(KEY);
  await dialog.locator('button.authorize').click();
  await dialog.locator('button.btn-done').click();

  const created = await tryOut(page, 'createDesign');
  expect(created.status).toBe('201');
  // The first look spends 0.025 × 0.2² = 0.001, whose normal quantile is 3.0902.
  expect(created.body.looks[0].efficacy.z).toBeCloseTo(3.0902, 4);
  const monitored = await tryOut(page, 'getBoundaries', created.body.id);
  expect(monitored.status).toBe('200');
  expect(monitored.body.looks).toHaveLength(2);

  expect(requests.filter((url) => !url.startsWith(service.url) && !url.startsWith('data:'))).toEqual([]);
  expect(complaints).toEqual([]);
});

test('the body of an analysis comes before the parameters for files', async () => {
  const { page } = await open('/docs');
  const operation = page.locator('.opblock:has([data-path="/designs/{id}/analyses"])');
  await operation.locator('.opblock-summary-control').click();
  const top = async (selector: string) => (await operation.locator(selector).boundingBox()).y;
  const parameter = await top('tr[data-param-name="where"]');
  expect(await top('.opblock-section-request-body')).toBeLessThan(parameter);
});
