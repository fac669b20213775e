import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { asCsv } from '../../bench/trial-rows.ts';
import { expectClose } from '../support/close.ts';
import { startService, useService } from '../support/service.ts';
import { changed, QUERY, ROWS, SURVIVAL, survivalOf } from '../support/trial.ts';
import { newTrial } from '../support/trials.ts';

const service = useService();

const pathOf = async (on, design: object = SURVIVAL) => `/designs/${(await on.design(design)).id}/analyses`;
const upload = (on, path: string, file: string | Buffer, query = {}) =>
  on.http
    .post(path)
    .query({ ...QUERY, ...query })
    .type('text/csv')
    .send(file);

test('answers JSON and subject rows on one route, never to be stored', async () => {
  const path = await pathOf(service);
  const fromRows = await upload(service, path, Buffer.from(asCsv(ROWS, '\t'), 'utf16le'), {
    strata: 'region',
  });
  expect(fromRows.body).toEqual(JSON.parse(JSON.stringify(survivalOf(ROWS, { strata: 'region' }))));
  const looks = fromRows.body.looks.map(({ effect, standardError, events }) => ({
    estimate: Math.log(effect),
    standardError,
    events,
  }));
  const fromJson = await service.post(path, { looks });
  expectClose(fromJson.body.conditionalPower.design, fromRows.body.conditionalPower.design, 1e-12);
  const asText = await upload(service, path, asCsv(ROWS), { format: 'text' });
  expect(asText.type).toBe('text/plain');
  for (const answer of [fromRows, fromJson, asText]) {
    expect([answer.status, answer.headers['cache-control'], answer.headers.etag]).toEqual([
      200,
      'no-store',
      undefined,
    ]);
  }
});

test('refuses a query beside JSON, an unknown parameter and an empty file', async () => {
  const path = await pathOf(service);
  expect(await service.refused(`${path}?final=true`, { looks: [{ z: 1, events: 50 }] }, 400)).toMatchObject({
    pointer: '/final',
  });
  expect((await upload(service, path, asCsv(ROWS), { stratum: 'region' })).body.detail).toContain(
    'The nearest is strata',
  );
  expect((await upload(service, path, '')).body).toMatchObject({
    status: 400,
    detail: expect.stringContaining('empty'),
  });
});

test('a file without its label is read, whatever its encoding, and so is JSON', async () => {
  const path = await pathOf(service);
  const file = asCsv(ROWS);
  for (const body of [file, Buffer.from(`\ufeff${file}`, 'utf16le')]) {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const answer = await fetch(`${service.url}${path}?control=placebo`, { method: 'POST', headers, body });
    expect([answer.status, (await answer.json()).data.used]).toEqual([200, 300]);
  }
  const json = Buffer.from('\ufeff {"looks": [{"z": 1, "events": 50}]}', 'utf16le');
  expect((await fetch(service.url + path, { method: 'POST', body: json })).status).toBe(200);
});

test('a file may pass the limit on JSON', async () => {
  const padded = asCsv(changed(() => ({ note: 'x'.repeat(4000) })));
  expect((await upload(service, await pathOf(service), padded)).body.data.used).toBe(300);
});

const MARKS = /7310731|hush/i;

/** Requests whose every outcome and label carries a mark, and the status that each must get. */
function markedRequests(on, path: string) {
  const look = { z: 0.7310731, events: 50 };
  const rows = changed(({ arm, time }) => ({ arm: `hush-${arm}`, time: `${time}.7310731` }));
  const csv = (file, query = {}) => upload(on, path, file, { control: 'hush-placebo', ...query });
  return [
    [() => on.post(path, { looks: [look] }), 200],
    [() => on.post(`${path}?format=html`, { looks: [{ ...look, z: 7.310731 }] }), 200],
    [() => on.post(path, { looks: [{ ...look, z: 7310731 }] }), 400],
    [() => on.post(path, { looks: [{ ...look, hush: 1 }] }), 400],
    [() => on.http.post(path).type('json').send('{"looks": [hush 7310731'), 400],
    [
      () =>
        on.post(path, {
          looks: [
            { ...look, z: 7.310731 },
            { ...look, events: 60 },
          ],
        }),
      422,
    ],
    [() => on.post('/designs/abc/analyses', { looks: [look] }), 404],
    [() => csv(asCsv(rows)), 200],
    [() => csv(asCsv(rows), { control: 'hush' }), 400],
    [() => csv(asCsv(rows.with(5, { ...rows[5], time: 'hush' }))), 400],
    [() => csv(`${asCsv(rows)}"hush 7310731`), 400],
  ];
}

/** The same for a trial, whose record is entered first. */
async function markedTrialRequests(on, designPath: string) {
  const rows = asCsv(changed(({ arm }) => ({ arm: `hush-${arm}` })));
  const query = { control: 'hush-placebo' };
  const recorded = (await upload(on, designPath, rows, query)).body.looks.map(({ events }) => ({ events }));
  const trial = await newTrial(on, designPath.split('/')[2]);
  for (const [k, look] of recorded.entries()) await trial.enter(k + 1, look).expect(201);
  const looks = recorded.map((look) => ({ ...look, z: 0.7310731 }));
  const stopping = looks.with(-1, { ...looks.at(-1), z: 7.310731 });
  return [
    [() => trial.analyse({ looks }), 200],
    [() => trial.analyse({ looks: stopping }, '?format=html'), 200],
    [() => trial.analyse({ looks: looks.with(0, { events: 1, z: 0.7310731 }) }), 409],
    [() => upload(on, `${trial.path}/analyses`, rows, query), 200],
    [() => trial.enter(looks.length + 1, { events: 500, z: 0.7310731 }), 400],
  ];
}

test('outcomes reach neither the store, the cache, the metrics nor the log, at any level', async () => {
  const path = await pathOf(service);
  const ofTrials = await markedTrialRequests(service, path);
  // SQLite's shared-memory index changes with every read; the database and its journal must not change at all.
  const stored = () =>
    readdirSync(service.folder)
      .filter((name) => !name.endsWith('-shm'))
      .map((name) => readFileSync(join(service.folder, name), 'latin1'));
  const design = async () => (await service.http.get(path.replace('/analyses', ''))).text;
  const before = [stored(), await design()];
  const answers = [];
  for (const [send, status] of [...markedRequests(service, path), ...ofTrials]) {
    const answer = await send();
    expect([answer.status, answer.headers['cache-control']], answer.text).toEqual([status, 'no-store']);
    answers.push(answer.text);
  }
  // The marks do come back to the caller, so their absence elsewhere means something.
  expect(answers.filter((text) => MARKS.test(text)).length).toBeGreaterThan(5);
  expect([stored(), await design()]).toEqual(before);
  expect(service.log()).toContain('/designs/:id/analyses');
  expect(service.log()).toContain('/trials/:id/analyses');
  expect(service.log()).not.toMatch(MARKS);
  expect((await service.http.get('/metrics')).text).not.toMatch(/hush|[^\d.]7310731/i);
});

test('nor do they when a worker fails with them in its message', async () => {
  const failing = await startService({}, new URL('../support/leaky-worker.js', import.meta.url).href);
  try {
    const path = await pathOf(failing);
    const requests = markedRequests(failing, path).filter(([, status]) => status === 200);
    for (const [send] of requests) expect((await send()).status).toBe(500);
    expect(failing.log().match(/request failed/g)).toHaveLength(requests.length);
    expect(failing.log()).not.toMatch(MARKS);
  } finally {
    await failing.stop();
  }
});
