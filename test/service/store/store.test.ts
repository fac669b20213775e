// One suite for both databases.
import { describe, expect, test } from 'vitest';
import { now } from '../../../src/service/store/job-records.ts';
import { SCHEMA_VERSION } from '../../../src/service/store/migrations.ts';
import { openStore } from '../../../src/service/store/open.ts';
import { DIALECTS, newStoreUrl, testStore } from '../../support/stores.ts';

const job = (id: string) => ({ id, engine: '1', revision: 1, chunks: 40, batches: 20, spec: '{"a":1}' });
const batch = (number: number, tallies = `t${number}`) => ({ number, startedAt: now(), tallies });

describe.each(DIALECTS)('%s', (dialect) => {
  const emptyStore = async () => testStore(await newStoreUrl(dialect));

  test('a design comes back byte for byte after reopening, and the first of an id stands', async () => {
    const url = await newStoreUrl(dialect);
    const body = `{"z": 1.50, "a":"α 𝜃 '); DROP TABLE designs; -- $1 ?1 \\u0000", "long":"${'x'.repeat(200_000)}"}`;
    const first = await testStore(url);
    expect(await first.getDesign('a')).toBeUndefined();
    expect(await first.putDesign('a', body)).toBe(true);
    expect(await first.putDesign('a', '{}')).toBe(false);
    await first.close();
    expect(await (await testStore(url)).getDesign('a')).toBe(body);
  });

  test('two openers of a new store both succeed, and of racing writers exactly one creates', async () => {
    const url = await newStoreUrl(dialect);
    const stores = await Promise.all([testStore(url), testStore(url)]);
    const bodies = Array.from({ length: 40 }, (_, i) => `body ${i}`);
    const created = await Promise.all(bodies.map((body, i) => stores[i % 2].putDesign('a', body)));
    expect(created.filter(Boolean)).toHaveLength(1);
    for (const store of stores) expect(await store.getDesign('a')).toBe(bodies[created.indexOf(true)]);
  });

  test('a write that fails saves none of its parts, and the same statement then works with new values', async () => {
    const store = await emptyStore();
    const insert = 'INSERT INTO designs (id, body) VALUES ($1, $2)';
    await expect(store.sql.write([insert, 'a', '1'], [insert, 'a', '2'])).rejects.toMatchObject({
      status: 503,
    });
    expect(await store.getDesign('a')).toBeUndefined();
    await store.sql.write([insert, 'b', '3']);
    expect([await store.getDesign('a'), await store.getDesign('b')]).toEqual([undefined, '3']);
  });

  test('a closed store gives 503', async () => {
    const store = await emptyStore();
    await store.check();
    await store.close();
    await expect(store.check()).rejects.toMatchObject({ status: 503, retryAfter: 5 });
    await expect(store.putDesign('a', '1')).rejects.toMatchObject({ status: 503 });
  });

  test('a store from a later release is refused', async () => {
    const url = await newStoreUrl(dialect);
    const later = SCHEMA_VERSION + 1;
    const raise = {
      sqlite: `PRAGMA user_version = ${later}`,
      postgres: `INSERT INTO trialbounds_schema VALUES (${later})`,
    };
    await (await testStore(url)).sql.write([raise[dialect]]);
    await expect(openStore(url)).rejects.toThrow(`schema version ${later}`);
  });

  test('a store of schema version 1 is migrated and keeps its designs', async () => {
    const url = await newStoreUrl(dialect);
    const old = await testStore(url);
    await old.putDesign('a', '1');
    const lower = {
      sqlite: 'PRAGMA user_version = 1',
      postgres: 'UPDATE trialbounds_schema SET version = 1',
    };
    const tables = {
      sqlite: `SELECT name FROM sqlite_schema WHERE type = 'table'`,
      postgres: `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'`,
    };
    for (const { name } of await old.sql.rows(tables[dialect]))
      if (!['designs', 'trialbounds_schema'].includes(name)) await old.sql.write([`DROP TABLE ${name}`]);
    await old.sql.write([lower[dialect]]);
    await old.close();
    const store = await testStore(url);
    expect(await store.getDesign('a')).toBe('1');
    expect(await store.jobs.add(job('j'), 1)).toBe(true);
  });

  test('racing submissions never pass the limit, and an ending makes room', async () => {
    const { jobs } = await emptyStore();
    const added = await Promise.all(Array.from({ length: 20 }, (_, i) => jobs.add(job(`j${i}`), 3)));
    expect(added.filter(Boolean)).toHaveLength(3);
    await jobs.finish((await jobs.unfinished())[0].id, 'done', '{}');
    expect([await jobs.add(job('k'), 3), await jobs.add(job('l'), 3)]).toEqual([true, false]);
  });

  test('batches saved twice, at once and out of order count once and come back in order', async () => {
    const { jobs } = await emptyStore();
    await jobs.add(job('j'), 1);
    const numbers = Array.from({ length: 20 }, (_, i) => i);
    await Promise.all([...numbers.toReversed(), ...numbers].map((n) => jobs.addBatch('j', batch(n))));
    await jobs.addBatch('j', batch(9, 'late'));
    expect(await jobs.get('j')).toMatchObject({ status: 'running', batchesDone: 20 });
    expect(await jobs.tallies('j', 8, 12)).toEqual(['t8', 't9', 't10', 't11']);
    expect((await jobs.recentBatches('j', '2000')).count).toBe(20);
    expect(await jobs.recentBatches('j', '2999')).toEqual({ count: 0, from: null });
  });

  test('the first ending stands and drops the tallies; only a failed or cancelled job starts afresh', async () => {
    const { jobs } = await emptyStore();
    await jobs.add(job('j'), 9);
    await jobs.addBatch('j', batch(0));
    expect(await jobs.add(job('j'), 9)).toBe(false);
    await jobs.finish('j', 'cancelled', null);
    await jobs.addBatch('j', batch(1));
    await jobs.finish('j', 'done', '{}');
    expect(await jobs.get('j')).toMatchObject({ status: 'cancelled', batchesDone: 1, outcome: null });
    expect(await jobs.batchNumbers('j')).toEqual([]);

    expect(await jobs.add(job('j'), 9)).toBe(true);
    expect(await jobs.get('j')).toMatchObject({ status: 'queued', batchesDone: 0, finishedAt: null });
    await jobs.finish('j', 'done', '{"p":1}');
    expect(await jobs.add(job('j'), 9)).toBe(false);
    expect(await jobs.get('j')).toMatchObject({ status: 'done', outcome: '{"p":1}' });
  });
});

test.runIf(DIALECTS.includes('postgres'))(
  'a database that cannot hold α is refused at start-up',
  async () => {
    const url = await newStoreUrl('postgres', `ENCODING 'LATIN1' TEMPLATE template0`);
    await expect(openStore(url)).rejects.toThrow('encoding LATIN1');
  },
);

test('a bad DATABASE_URL is explained without its password', async () => {
  for (const url of ['mysql://me:hunter2@localhost/x', 'postgres://me:hunter2@localhost:port/x']) {
    const { message } = await openStore(url).catch((error) => error);
    expect(message).toContain('DATABASE_URL');
    expect(message).not.toContain('hunter2');
  }
});
