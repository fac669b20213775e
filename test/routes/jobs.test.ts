import { get, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { Value } from 'typebox/value';
import { expect, test } from 'vitest';
import { Job } from '../../schemas/simulation/job.ts';
import { JOB_REVISION } from '../../src/service/jobs/batches.ts';
import { EVENT_STREAMS } from '../../src/service/limits.ts';
import {
  DESIGN,
  directResult,
  eventually,
  jobWhen,
  serveHere,
  trial,
  trialOfChunks,
} from '../support/jobs.ts';
import { useService } from '../support/service.ts';
import { expectNear } from '../support/simulation.ts';
import { newStoreUrl, testStore } from '../support/stores.ts';

const service = useService({ JOB_THREADS: '2', JOB_LIMIT: '2' });

const submit = (request: object) => service.ok('/simulations', request);
const cancel = async (id: string) => (await service.http.delete(`/jobs/${id}`).expect(200)).body;
const longTrial = (seed: number) => trial(100_000_000, seed);

test('two threads give to the bit what one gives, and a repeat is answered from the store', async () => {
  const request = {
    ...trialOfChunks(6),
    truth: undefined,
    scenarios: [{ difference: 0.4 }, { difference: 0 }],
  };
  const accepted = await service.post('/simulations', request).expect(202);
  expect(accepted.headers.location).toBe(`/jobs/${accepted.body.id}`);
  const job = await jobWhen(service.http, accepted.body.id);
  expect(job).toMatchObject({ status: 'done', progress: 1 });
  expect(job.result).toEqual(directResult(JSON.parse(JSON.stringify(request))));
  expect([...Value.Errors(Job, job)]).toEqual([]);
  // The design's power and α, by numerical integration; whole subjects add a little power.
  expectNear(job.result.scenarios[0].reject, 0.9, 0.005);
  expectNear(job.result.scenarios[1].reject, 0.025, 1e-4);

  const repeat = await service.post('/simulations', { ...request, seed: '1' }).expect(200);
  expect(repeat.body).toEqual(job);
  expect(repeat.headers['cache-status']).toContain('hit');
  expect(await cancel(job.id)).toEqual(job);
});

test('identical requests share one job, whether the design is sent or named; another seed does not', async () => {
  const { id } = await service.design(DESIGN);
  const jobs = await Promise.all(
    [trial(100, 2), trial(100, 2), { ...trial(100, 2), design: id }].map(submit),
  );
  expect(new Set(jobs.map((job) => job.id)).size).toBe(1);
  const other = await submit(trial(100, 3));
  expect(other.id).not.toBe(jobs[0].id);
  for (const job of [jobs[0], other]) await jobWhen(service.http, job.id);
});

test('unknown ids and oversize requests are refused', async () => {
  for (const design of ['0123abcd', 'no such\u0000id'])
    expect((await service.refused('/simulations', { ...trial(100), design }, 400)).pointer).toBe('/design');
  expect((await service.refused('/simulations', trial(1e12), 400)).pointer).toBe('/replicates');
  for (const path of ['/jobs/abc', '/jobs/%00', '/jobs/abc/events'])
    await service.http
      .get(path)
      .expect(404)
      .expect('content-type', /problem\+json/);
  await service.http.delete('/jobs/abc').expect(404);
});

test('past the limit a new job gets 503, known ones are still answered, and cancelling makes room', async () => {
  const done = await jobWhen(service.http, (await submit(trial(100, 4))).id);
  const ids = [(await submit(longTrial(5))).id, (await submit(longTrial(6))).id];
  const refused = await service.post('/simulations', trial(100, 7)).expect(503).expect('retry-after', '5');
  expect(refused.body.detail).toContain('limit of 2');
  await service.post('/simulations', longTrial(5)).expect(202);
  await service.post('/simulations', trial(100, 4)).expect(200, done);
  expect((await service.http.get('/jobs')).body.jobs.map((job) => job.id)).toEqual(ids);
  const gauges = (await service.http.get('/metrics')).text.matchAll(/^trialbounds_jobs\{.+\} (\d+)$/gm);
  expect([...gauges].reduce((total, [, count]) => total + Number(count), 0)).toBe(2);

  for (const id of ids) expect((await cancel(id)).status).toBe('cancelled');
  expect((await jobWhen(service.http, (await submit(trial(100, 7))).id)).status).toBe('done');
  const { body } = await service.http.get(`/jobs/${ids[0]}`);
  expect([body.status, body.result]).toEqual(['cancelled', undefined]);
});

test('a cancelled job starts afresh, and its stream ends with the result', async () => {
  const request = trialOfChunks(16, 8);
  const { id } = await submit(request);
  await cancel(id);
  await submit(request);
  const stream = await fetch(`${service.url}/jobs/${id}/events`);
  expect(stream.headers.get('content-type')).toContain('text/event-stream');
  const events = [...(await stream.text()).matchAll(/^event: (\w+)\ndata: (.+)\n\n/gm)];
  expect(events.map(([, name]) => name).join(' ')).toMatch(/^(progress )*done$/);
  expect(JSON.parse(events.at(-1)[2]).result).toEqual(directResult(request));
});

test('streams are limited, one that is dropped frees its place, and cancellation ends the rest', async () => {
  const url = await newStoreUrl();
  // A job of a later release stays queued here.
  const job = { id: 'a', engine: '9', revision: JOB_REVISION + 1, chunks: 1, batches: 1, spec: '{}' };
  await (await testStore(url)).jobs.add(job, 1);
  const service = await serveHere({ DATABASE_URL: url });
  const follow = () =>
    new Promise<IncomingMessage>((resolve) => get(`${service.url}/jobs/a/events`, resolve));

  const streams: IncomingMessage[] = [];
  while (streams.length < EVENT_STREAMS) streams.push(await follow());
  await service.http.get('/jobs/a/events').expect(503).expect('retry-after', '5');
  streams.pop()?.destroy();
  await eventually(async () => {
    const stream = await follow();
    expect(stream.statusCode).toBe(200);
    streams.push(stream);
  });
  await service.http.delete('/jobs/a').expect(200);
  for (const stream of streams) expect(await text(stream)).toMatch(/"queued".*event: cancelled\n.+\n\n$/s);
});
