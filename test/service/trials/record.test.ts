// The record in both databases: races, a kill, alteration, backup and copying.
import { describe, expect, test } from 'vitest';
import { verifyCommand } from '../../../src/commands/verify-trials.ts';
import { readConfig } from '../../../src/config.ts';
import { backUp } from '../../../src/service/store/backup.ts';
import { copyStore } from '../../../src/service/store/copy.ts';
import { sqlitePath } from '../../../src/service/store/open.ts';
import { hashOf } from '../../../src/service/trials/chain.ts';
import { verifyTrial } from '../../../src/service/trials/verify.ts';
import { serveHere, serveProcess } from '../../support/jobs.ts';
import { launch } from '../../support/program.ts';
import { DIALECTS, newStoreUrl, testFolder, testStore } from '../../support/stores.ts';
import { newTrial, SURVIVAL } from '../../support/trials.ts';

const serve = (url: string) => serveHere({ DATABASE_URL: url });

describe.each(DIALECTS)('%s', (dialect) => {
  test('two replicas given different figures for one look accept exactly one', async () => {
    const url = await newStoreUrl(dialect);
    const replicas = [await serve(url), await serve(url)];
    const trials = await Promise.all(replicas.map((replica) => newTrial(replica, SURVIVAL, 'raced')));
    for (const [n, start] of [
      [1, 100],
      [2, 200],
    ]) {
      const answers = await Promise.all(
        Array.from({ length: 8 }, (_, i) => trials[i % 2].enter(n, { events: start + (i >> 1) })),
      );
      expect(answers.map(({ status }) => status).sort()).toEqual([200, 201, 409, 409, 409, 409, 409, 409]);
      const { body } = answers.find(({ status }) => status === 201);
      for (const trial of trials) expect((await trial.read()).looks[n - 1]).toEqual(body);
    }
    expect((await trials[0].read('/history')).entries).toHaveLength(3);
    expect((await replicas[1].http.get('/trials?q=RACE')).body.trials).toMatchObject([{ lookCount: 2 }]);
  });

  test('an acknowledged look survives SIGKILL, and the database refuses to change it', async () => {
    const url = await newStoreUrl(dialect);
    const { http, kill } = await serveProcess({ DATABASE_URL: url });
    const { id } = (await http.post('/trials').send({ name: 'killed', design: SURVIVAL })).body;
    const { body } = await http.put(`/trials/${id}/looks/1`).send({ events: 140 }).expect(201);
    await kill();
    const { sql, trials } = await testStore(url);
    for (const change of [
      `UPDATE trial_entries SET body = '{}'`,
      'DELETE FROM trial_entries',
      'DELETE FROM trials',
    ])
      await expect(sql.write([change])).rejects.toMatchObject({
        cause: { message: expect.stringContaining('never changed') },
      });
    expect(await trials.append(id, 4, '{}')).toBe(false);
    expect((await trials.entries(id)).map((entry) => JSON.parse(entry).hash)[1]).toBe(body.hash);
  });

  test('a backup is restored and verified; a history is carried on, and never mixed with another', async () => {
    const [from, to] = [await newStoreUrl(), await newStoreUrl(dialect)];
    const source = await newTrial(await serve(from), SURVIVAL, 'copied');
    await source.enter(1, { events: 140 }).expect(201);
    const file = `${testFolder()}/backup.db`;
    await backUp(sqlitePath(from), file);
    expect((await copyStore(file, to)).trials).toEqual({ added: 1, present: 0, differing: [] });
    const { hash } = (await source.enter(2, { events: 200 }).expect(201)).body;
    const config = readConfig({ DATABASE_URL: to });
    await expect(verifyCommand([source.id, hash], config)).rejects.toThrow('1 of 1 trial failed');
    await copyStore(sqlitePath(from), to);
    expect(await launch(['verify-trials', source.id, hash], { DATABASE_URL: to }).ended).toEqual({
      code: 0,
      output: expect.stringContaining('1 trial verified'),
    });

    const target = await newTrial(await serve(to), SURVIVAL, 'copied');
    expect(await target.read('/history')).toEqual(await source.read('/history'));
    await target.enter(3, { events: 300 }).expect(201);
    for (const n of [3, 4]) await source.enter(n, { events: 310 + 10 * n }).expect(201);
    expect((await copyStore(sqlitePath(from), to)).trials.differing).toEqual([source.id]);
    expect((await target.read()).looks).toHaveLength(3);
  });
});

test('an altered record gives no bounds; a bound of another release stands, with a note', async () => {
  const url = await newStoreUrl();
  const service = await serve(url);
  const trial = await newTrial(service);
  await trial.enter(1, { events: 200 }).expect(201);
  const store = await testStore(url);
  await store.sql.write(['DROP TRIGGER trial_entries_no_update']);
  const entry = (await trial.read('/history')).entries[1];
  const rewrite = (changed: object) =>
    store.sql.write(['UPDATE trial_entries SET body = $1 WHERE number = 2', JSON.stringify(changed)]);
  const hashed = (changed: object) => ({ ...changed, hash: hashOf(changed) });
  entry.look.efficacy.z = 2.5;

  await rewrite(entry);
  expect((await verifyTrial(store, trial.id)).faults).toEqual(['Entry 2 does not match its hash.']);
  expect((await trial.enter(2, { events: 400 }).expect(409)).body.detail).toContain('altered');
  await rewrite(hashed(entry));
  expect((await verifyTrial(store, trial.id)).faults).toEqual([expect.stringContaining('efficacy/z = 2.5')]);

  await rewrite(hashed({ ...entry, engine: '0.0.1' }));
  const { body } = await trial.enter(2, { events: 400 }).expect(201);
  expect(body.warnings.map(({ code }) => code)).toEqual(['issued-bounds-differ']);
  expect(body.efficacy.spent).toBeCloseTo(0.025, 10);
  expect(await verifyTrial(store, trial.id)).toMatchObject({
    faults: [],
    notes: [expect.stringContaining('0.0.1')],
  });
});
