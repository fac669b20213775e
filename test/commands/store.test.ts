import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { backupCommand, copyCommand } from '../../src/commands/store.ts';
import { work } from '../../src/commands/worker.ts';
import { readConfig } from '../../src/config.ts';
import { backUp } from '../../src/service/store/backup.ts';
import { copyStore } from '../../src/service/store/copy.ts';
import { now } from '../../src/service/store/job-records.ts';
import { sqlitePath } from '../../src/service/store/open.ts';
import { DESIGN, jobWhen, serveHere, trial } from '../support/jobs.ts';
import { launch } from '../support/program.ts';
import { DIALECTS, newStoreUrl, testFolder, testStore } from '../support/stores.ts';

test.each(DIALECTS)('a backup of a running service is restored into %s', async (dialect) => {
  const url = await newStoreUrl();
  const live = await serveHere({ DATABASE_URL: url });
  const design = await live.post('/designs', DESIGN);
  const job = await jobWhen(live.http, (await live.ok('/simulations', trial(100))).id);
  const folder = testFolder();
  const file = `${folder}/it's monday.db`;
  expect((await launch(['backup', file], { DATABASE_URL: url }).ended).code).toBe(0);
  const bytes = readFileSync(file);

  const target = await newStoreUrl(dialect);
  const copied = await launch(['copy-store', file], { DATABASE_URL: target }).ended;
  expect(copied).toEqual({ code: 0, output: expect.stringContaining('designs: 1 added, 0 already there') });
  expect([readdirSync(folder).length, readFileSync(file).equals(bytes)]).toEqual([1, true]);
  const restored = await serveHere({ DATABASE_URL: target });
  expect((await restored.http.get(`/designs/${design.body.id}`)).text).toBe(design.text);
  await restored.post('/simulations', trial(100)).expect(200, job);
});

test.each(DIALECTS)(
  'a copy into %s takes every page, can be repeated, and never overwrites',
  async (dialect) => {
    const [from, to] = [await newStoreUrl(), await newStoreUrl(dialect)];
    const [source, target] = [await testStore(from), await testStore(to)];
    await Promise.all(Array.from({ length: 450 }, (_, i) => source.putDesign(`d${i}`, `α ${i}`)));
    await source.jobs.add({ id: 'j', engine: '1', revision: 1, chunks: 2, batches: 2, spec: '{}' }, 1);
    await source.jobs.addBatch('j', { number: 0, startedAt: now(), tallies: '{}' });
    await target.putDesign('d7', 'other');

    expect((await copyStore(sqlitePath(from), to)).designs).toEqual({
      added: 449,
      present: 1,
      differing: ['d7'],
    });
    expect([await target.getDesign('d7'), await target.getDesign('d449')]).toEqual(['other', 'α 449']);
    expect(await target.jobs.unfinished()).toMatchObject([{ id: 'j', status: 'queued', batchesDone: 0 }]);
    const again = await launch(['copy-store', from], { DATABASE_URL: to }).ended;
    expect(again.code).toBe(1);
    expect(again.output).toMatch(/0 added, 450 already there.*other content for 1 id.*d7/s);
  },
);

test('a missing, foreign or damaged source is refused, and no backup is overwritten or left half made', async () => {
  const folder = testFolder();
  const url = await newStoreUrl();
  const store = await testStore(url);
  await store.putDesign('a', 'x'.repeat(100_000));
  await backUp(sqlitePath(url), `${folder}/good.db`);
  await expect(backUp(sqlitePath(url), `${folder}/good.db`)).rejects.toThrow('exists');

  writeFileSync(`${folder}/cut.db`, readFileSync(`${folder}/good.db`).subarray(0, 50_000));
  writeFileSync(`${folder}/text.db`, 'id,body\n'.repeat(100));
  writeFileSync(`${folder}/empty.db`, '');
  const reasons = {
    missing: 'no store',
    cut: 'malformed',
    text: 'not a database',
    empty: 'not a trialbounds store',
  };
  for (const [name, reason] of Object.entries(reasons)) {
    await expect(backUp(`${folder}/${name}.db`, `${folder}/out.db`)).rejects.toThrow(reason);
    await expect(copyStore(`${folder}/${name}.db`, `sqlite:${folder}/out.db`)).rejects.toThrow(reason);
  }
  expect(existsSync(`${folder}/out.db`)).toBe(false);
  expect(readdirSync(folder)).toHaveLength(4);
});

test('commands that are misused say what would do', async () => {
  const sqlite = readConfig({ DATABASE_URL: await newStoreUrl() });
  await expect(work(sqlite)).rejects.toThrow('set DATABASE_URL to the postgres://');
  await expect(copyCommand([], sqlite)).rejects.toThrow('Usage: trialbounds copy-store FILE');
  await expect(backupCommand(['a.db'], { ...sqlite, databaseUrl: 'postgres://' })).rejects.toThrow('pg_dump');
  expect(() => readConfig({ JOB_THREADS: '0' })).toThrow('with SQLite no other process runs jobs');
});
