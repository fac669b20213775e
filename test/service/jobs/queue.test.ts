import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { allBatches, batchCount, firstChunk } from '../../../src/service/jobs/batches.ts';
import { openQueue } from '../../../src/service/jobs/open-queue.ts';
import { MAX_CHUNKS } from '../../../src/simulation/run.ts';
import { DIALECTS, newStoreUrl, testStore } from '../../support/stores.ts';

test('batches cover every chunk once, with 1 to 25 each', () => {
  const covers = fc.property(fc.integer({ min: 1, max: MAX_CHUNKS }), (chunks) => {
    const job = { chunks, batches: batchCount(chunks) };
    const sizes = allBatches(job).map((batch) => firstChunk(job, batch + 1) - firstChunk(job, batch));
    expect([firstChunk(job, 0), firstChunk(job, job.batches)]).toEqual([0, chunks]);
    expect(sizes.filter((size) => size < 1 || size > 25)).toEqual([]);
  });
  fc.assert(covers, { seed: 1, numRuns: 300, examples: [[1], [64], [65], [1600], [1601], [MAX_CHUNKS]] });
});

describe.each(DIALECTS)('%s', (dialect) => {
  const job = (id: string, batches: number) => ({ id, batches, createdAt: '2026' });

  async function emptyQueue() {
    const queue = await openQueue((await testStore(await newStoreUrl(dialect))).sql, 60);
    onTestFinished(() => queue.close());
    const drain = async () => {
      const tickets = [];
      for (let ticket = await queue.take(); ticket; ticket = await queue.take()) tickets.push(ticket);
      return tickets;
    };
    return { queue, drain };
  }

  // SQLite is for one process, and has no shared queue.
  test.runIf(dialect === 'postgres')('replicas that start together all get a working queue', async () => {
    for (let round = 0; round < 5; round++) {
      const url = await newStoreUrl(dialect);
      const stores = await Promise.all(Array.from({ length: 4 }, () => testStore(url)));
      const queues = await Promise.all(stores.map(({ sql }) => openQueue(sql, 60)));
      await queues[3].offer(job('a', 1), [0]);
      expect(await queues[3].take()).toMatchObject({ jobId: 'a', batch: 0 });
      await Promise.all(queues.map((queue) => queue.close()));
      await Promise.all(stores.map((store) => store.close()));
    }
  });

  test.runIf(dialect === 'postgres')('a lease is as long as its taker says, whoever queued it', async () => {
    const { sql } = await testStore(await newStoreUrl(dialect));
    const [replica, worker] = [await openQueue(sql, 3600), await openQueue(sql, 1)];
    onTestFinished(() => Promise.all([replica.close(), worker.close()]));
    await replica.offer(job('a', 1), [0]);
    const ticket = await worker.take();
    await worker.close();
    await expect.poll(() => replica.take(), { timeout: 20_000, interval: 200 }).toEqual(ticket);
  });

  test('a short job does not wait for a long one to end', async () => {
    const { queue, drain } = await emptyQueue();
    for (const each of [job('a', 40), job('b', 2)]) await queue.offer(each, allBatches(each));
    expect((await drain()).map((ticket) => ticket.jobId).join('')).toBe(
      `${'a'.repeat(16)}bb${'a'.repeat(24)}`,
    );
  });

  test('a batch is lent once, comes back if released, and goes if withdrawn', async () => {
    const { queue, drain } = await emptyQueue();
    const a = job('a', 2);
    await queue.offer(a, [0, 1]);
    await queue.offer(a, [0, 1]);
    const lent = await drain();
    expect(lent.map((ticket) => ticket.batch).sort()).toEqual([0, 1]);
    await queue.offer(a, [0, 1]);
    expect(await drain()).toEqual([]);
    await queue.complete(lent[0]);
    await queue.release(lent[1]);
    expect(await drain()).toEqual([lent[1]]);
    await queue.release(lent[1]);
    await queue.withdraw(a);
    expect(await drain()).toEqual([]);
  });
});
