// What was acknowledged is there afterwards: the real program, killed or short of a disk.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { backUp } from '../../../src/service/store/backup.ts';
import { sqlitePath } from '../../../src/service/store/open.ts';
import { SqliteConnection } from '../../../src/service/store/sqlite-connection.ts';
import { jobWhen, serveHere, serveProcess, trial } from '../../support/jobs.ts';
import { newStoreUrl, testFolder, testStore } from '../../support/stores.ts';

const design = (n: number) => ({ looks: 3, alpha: 0.02 + n * 1e-6 });

async function expectHeld(url: string, acknowledged: Map<string, string>) {
  const store = await testStore(url);
  for (const [id, body] of acknowledged) expect(await store.getDesign(id)).toBe(body);
  expect(await store.sql.row('PRAGMA integrity_check')).toMatchObject({ integrity_check: 'ok' });
}

test('every design that got its 201 survives SIGKILL under load', async () => {
  const url = await newStoreUrl();
  const server = await serveProcess({ DATABASE_URL: url });
  const acknowledged = new Map<string, string>();
  let sent = 0;
  const caller = async () => {
    while (sent < 2000) {
      const answer = await server.http
        .post('/designs')
        .send(design(sent++))
        .catch(() => undefined);
      if (answer?.status !== 201) return;
      if (acknowledged.set(answer.body.id, answer.text).size === 100) server.child.kill('SIGKILL');
    }
  };
  await Promise.all(Array.from({ length: 16 }, caller));
  expect(acknowledged.size).toBeGreaterThanOrEqual(100);
  await server.ended;
  await expectHeld(url, acknowledged);
});

test('when its files cannot grow, the service gives 503, goes on reading, and loses nothing', async () => {
  const url = await newStoreUrl();
  const server = await serveProcess({ DATABASE_URL: url }, ['bash', '-c', 'ulimit -f 300 && exec "$@"', '-']);
  const acknowledged = new Map<string, string>();
  const statuses = new Set<number>();
  for (let n = 0; n < 60; n++) {
    const answer = await server.http.post('/designs').send(design(n));
    statuses.add(answer.status);
    if (answer.status === 201) acknowledged.set(answer.body.id, answer.text);
    else expect(answer.headers['retry-after']).toBe('5');
  }
  expect([...statuses]).toEqual([201, 503]);
  // A design that was refused is not served from the cache as if it were stored.
  await server.http.post('/designs').send(design(59)).expect(503);
  const [id] = acknowledged.keys();
  await server.http
    .post(`/designs/${id}/boundaries`)
    .send({ looks: [{ fraction: 0.4 }] })
    .expect(200);

  // A job needs less room than a design, so a few may still fit.
  const jobs: string[] = [];
  for (let seed = 0; seed < 10; seed++) {
    const { status, body } = await server.http.post('/simulations').send(trial(100, seed));
    if (status === 202) jobs.push(body.id);
    else expect(status).toBe(503);
  }
  expect(jobs.length).toBeLessThan(10);
  await server.kill();
  await expectHeld(url, acknowledged);
  const { http } = await serveHere({ DATABASE_URL: url });
  for (const job of jobs) expect((await jobWhen(http, job)).status).toBe('done');
});

test('a read-only store serves what it holds, and gives 503 for anything new', async () => {
  const [url, file] = [await newStoreUrl(), `${testFolder()}/read-only.db`];
  const { body, text } = await (await serveHere({ DATABASE_URL: url })).post('/designs', design(0));
  await backUp(sqlitePath(url), file);
  // File modes do not bind root. A write version above 2 in the header makes SQLite read-only for anyone.
  writeFileSync(file, readFileSync(file).fill(3, 18, 19));

  const { http } = await serveHere({ DATABASE_URL: `sqlite:${file}` });
  expect((await http.get(`/designs/${body.id}`)).text).toBe(text);
  await http.post('/designs').send(design(0)).expect(200);
  await http.post('/designs').send(design(1)).expect(503);
  await http.post('/simulations').send(trial(100)).expect(503);
  await http.get('/ready').expect(200);
});

test('a lock held elsewhere delays only writes, which get 503 and then recover', async () => {
  const url = await newStoreUrl();
  const service = await serveHere({ DATABASE_URL: url });
  const other = await SqliteConnection.open(sqlitePath(url), 'writer');
  await other.transaction(async () => {
    let waiting = true;
    const write = service.post('/designs', design(0)).then(({ status }) => {
      waiting = false;
      return status;
    });
    await new Promise((resolve) => setTimeout(resolve, 200));
    await service.http.get('/ready').expect(200);
    expect(waiting).toBe(true);
    expect(await write).toBe(503);
  });
  other.close();
  await service.post('/designs', design(0)).expect(201);
});
