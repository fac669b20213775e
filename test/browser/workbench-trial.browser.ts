import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';
import { accessibilityFaults, settled, useBrowser } from './support.ts';

const service = useService();
const open = useBrowser(service);

/** 120 subjects, of whom the 60 with the shortest times have events. */
const ROWS = [
  'subject,arm,entry,time,event',
  ...Array.from({ length: 120 }, (_, i) => {
    const time = i % 2 === 0 ? 20 + 2 * i : 90 + 2 * i;
    return `${i},${i % 2 === 0 ? 'sugar' : 'secretumab'},2025-01-${10 + (i % 20)},${time},${Number(i < 60)}`;
  }),
].join('\n');

test('a trial is started, entered and forecast, and its paper leaves nothing in the browser', async () => {
  const endpoint = {
    type: 'survival',
    hazardRatio: 0.55,
    controlMedian: 9,
    accrual: [{ duration: 12, rate: 20 }],
  };
  const design = await service.design({ looks: 2, endpoint });
  const { page, complaints } = await open(`/app#/designs/${design.id}`);
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const check = async () => {
    await settled(page);
    expect(await accessibilityFaults(page)).toEqual([]);
  };
  await settled(page);
  await press('Start a trial');
  await page.getByLabel('protocol number').fill('LUNG-7');
  await press('Start the trial');
  await press('Enter look 1');
  await page.getByLabel('Events', { exact: true }).fill('60');
  await check();
  await press('Issue the bounds');
  await page.getByRole('button', { name: 'Enter look 2' }).waitFor();
  await page.getByRole('link', { name: 'Trials' }).click();
  await page.getByRole('link', { name: 'LUNG-7' }).click();
  await check();
  const address = page.url();
  const trial = (await service.http.get(`/trials/${address.split('/').pop()}`)).body;
  expect(await page.locator('table').first().textContent()).toContain(trial.looks[0].efficacy.z.toFixed(3));
  expect(await page.locator('.tiles').textContent()).toContain(`${trial.next.events} events`);

  await page.getByRole('radio', { name: 'Forecast' }).click();
  const counts = { 'First entry': '2025-01-10', Cutoff: '2025-11-30', Subjects: '200', Events: '70' };
  for (const [label, value] of Object.entries(counts))
    await page.getByLabel(label, { exact: true }).first().fill(value);
  await press('Forecast');
  await page
    .getByRole('row', { name: new RegExp(`^2 ${trial.next.events} ${trial.next.events - 70} .* 2026`) })
    .waitFor();
  await page.getByRole('img', { name: /^Plot/ }).waitFor();
  await check();

  await page.getByRole('radio', { name: 'Committee' }).click();
  await page.getByLabel('Control', { exact: true }).fill('sugar');
  const dataTransfer = await page.evaluateHandle((rows) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([rows], 'secretumab.csv'));
    return transfer;
  }, ROWS);
  await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
  await page.frameLocator('iframe').getByText('secretumab').first().waitFor();
  await check();

  const kept = await page.evaluate(async () => [
    { ...localStorage },
    { ...sessionStorage },
    await indexedDB.databases(),
    await caches.keys(),
    document.cookie,
    history.state,
  ]);
  expect(kept).toEqual([{}, {}, [], [], '', null]);
  expect(page.url()).toBe(address);
  await page.getByRole('radio', { name: 'Record' }).click();
  await page.getByRole('radio', { name: 'Committee' }).click();
  expect(await page.content()).not.toMatch(/secretumab|sugar/);
  expect(service.log()).not.toContain('secretumab');
  expect(complaints).toEqual([]);
});
