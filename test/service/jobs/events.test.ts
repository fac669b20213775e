import { expect, test } from 'vitest';
import { jobEvents } from '../../../src/service/jobs/events.ts';
import { JobService } from '../../../src/service/jobs/job-service.ts';
import { LocalQueue } from '../../../src/service/jobs/local-queue.ts';
import { newStoreUrl, testStore } from '../../support/stores.ts';

test('a stream is silent while nothing changes, and outlasts an outage of the store', async () => {
  const running = { status: 'running', progress: 0.5, secondsLeft: 2 };
  const reads = [
    async () => running,
    () => Promise.reject(new Error()),
    async () => ({ status: 'done', finishedAt: 't' }),
  ];
  let text = '';
  for await (const event of jobEvents(running, () => reads.shift()(), new AbortController().signal))
    text += event;
  expect(text).toBe(
    'event: progress\ndata: {"status":"running","progress":0.5,"secondsLeft":2}\n\n' +
      ': the store is unavailable; still trying\n\n' +
      'event: done\ndata: {"status":"done","finishedAt":"t"}\n\n',
  );
});

test('the time left follows the recent pace, not the time since the job began', async () => {
  const { jobs, sql } = await testStore(await newStoreUrl());
  const jobService = new JobService(jobs, new LocalQueue(), 1);
  const { id } = (await jobService.submit({ spec: {}, chunks: 10 })).job;
  const ago = (seconds: number) => new Date(Date.now() - 1000 * seconds).toISOString();
  await jobs.addBatch(id, { number: 0, startedAt: ago(3601), tallies: '' });
  await sql.write(['UPDATE batches SET finished_at = $1', ago(3600)]);
  expect((await jobService.get(id)).secondsLeft).toBeUndefined();
  for (const number of [1, 2]) await jobs.addBatch(id, { number, startedAt: ago(20), tallies: '' });
  // Two batches in 20 s, and seven to go.
  const job = await jobService.get(id);
  expect(job.progress).toBe(0.3);
  expect(job.secondsLeft).toBeGreaterThanOrEqual(70);
  expect(job.secondsLeft).toBeLessThan(100);
});
