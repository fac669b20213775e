import { expect, test } from 'vitest';
import { SimulationRequest } from '../../schemas/simulation/simulation.ts';
import { batchCount, JOB_REVISION } from '../../src/service/jobs/batches.ts';
import { now } from '../../src/service/store/job-records.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { simulationTasks } from '../../workers/tasks/simulations.ts';
import { directResult, jobWhen, serveHere, serveProcess, trial, trialOfChunks } from '../support/jobs.ts';
import { newStoreUrl, testStore } from '../support/stores.ts';

const FAULTY_CHUNKS = new URL('../support/faulty-chunks.js', import.meta.url).href;

test('a job survives SIGKILL and SIGTERM, keeps its progress, and gives the undisturbed result', async () => {
  const env = { DATABASE_URL: await newStoreUrl(), JOB_THREADS: '1' };
  // More chunks than batches, so some batches hold two.
  const request = trialOfChunks(70);
  const first = await serveProcess(env);
  const { id } = (await first.http.post('/simulations').send(request).expect(202)).body;
  const before = await jobWhen(first.http, id, (job) => job.progress > 0);
  expect(before).toMatchObject({ status: 'running', secondsLeft: expect.any(Number) });
  await first.kill();

  const second = await serveProcess(env);
  const resumed = await jobWhen(second.http, id, (job) => job.status);
  expect(resumed.progress).toBeGreaterThanOrEqual(before.progress);
  const stream = await fetch(`${second.url}/jobs/${id}/events`);
  expect((await second.kill('SIGTERM')).code).toBe(0);
  expect(await stream.text()).toContain(': the service is stopping');

  const third = await serveProcess({ ...env, JOB_THREADS: '2' });
  expect((await jobWhen(third.http, id)).result).toEqual(directResult(request));
});

test('a chunk that stumbles is tried again; one that always crashes or is refused fails its job alone', async () => {
  const service = await serveHere({ JOB_THREADS: '1' }, FAULTY_CHUNKS);
  const run = async (seed: number) =>
    jobWhen(service.http, (await service.ok('/simulations', trialOfChunks(2, seed))).id);
  const crashed = await run(201);
  expect([crashed.status, crashed.result]).toEqual(['failed', undefined]);
  expect(crashed.error.detail).toContain('failed 3 times');
  expect((await run(202)).error.errors).toEqual([
    { pointer: '/truth', detail: 'No trial reaches its events.' },
  ]);
  expect((await run(203)).result).toEqual(directResult(trialOfChunks(2, 203)));
});

test('at start-up, a job with every batch saved is concluded, and one of an earlier method is failed', async () => {
  const url = await newStoreUrl();
  const { jobs } = await testStore(url);
  const plan = simulationTasks.planSimulation({ request: validatorFor(SimulationRequest)(trial(100)) });
  const spec = JSON.stringify(plan.spec);
  const job = { engine: '1', chunks: plan.chunks, batches: batchCount(plan.chunks), spec };
  await jobs.add({ ...job, id: 'a', revision: JOB_REVISION }, 9);
  const tallies = JSON.stringify(simulationTasks.simulateChunk({ spec, index: 0 }));
  await jobs.addBatch('a', { number: 0, startedAt: now(), tallies });
  await jobs.add({ ...job, id: 'b', revision: JOB_REVISION - 1 }, 9);

  const service = await serveHere({ DATABASE_URL: url });
  expect((await jobWhen(service.http, 'a')).result).toEqual(directResult(trial(100)));
  expect((await jobWhen(service.http, 'b')).error.detail).toContain('Post the simulation again');
});
