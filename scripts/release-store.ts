// Writes the store that later releases must open, with what this release answered: run it once for each release.
import { hash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from '../schemas/simulation/job.ts';
import { buildApp } from '../src/app.ts';
import { readConfig } from '../src/config.ts';
import { JOB_REVISION } from '../src/service/jobs/batches.ts';
import { backUp } from '../src/service/store/backup.ts';
import { METHOD_REVISION, VERSION } from '../src/version.ts';
import { recordBounds } from './released-bounds.ts';

const TARGET = `test/service/store/releases/${VERSION}`;

const folder = mkdtempSync(join(tmpdir(), 'trialbounds-release-'));
const file = join(folder, 'store.db');
const app = await buildApp(
  readConfig({ DATABASE_URL: `sqlite:${file}`, LOG_LEVEL: 'silent', JOB_THREADS: '1' }),
);

async function call(
  method: 'GET' | 'POST' | 'PUT' | 'DELETE',
  url: string,
  payload?: object,
): Promise<string> {
  const { statusCode, body } = await app.inject({ method, url, payload });
  if (statusCode >= 300) throw new Error(`${method} ${url}: ${body}`);
  return body;
}

async function runJob(
  request: object,
  until = (job: Job): boolean => job.finishedAt !== undefined,
): Promise<Job> {
  let job: Job = JSON.parse(await call('POST', '/simulations', request));
  while (!until(job)) {
    await sleep(5);
    job = JSON.parse(await call('GET', `/jobs/${job.id}`));
  }
  return job;
}

const normal = { type: 'normal', difference: 0.4, sd: 1 };
const twoArm = { type: 'two-arm', design: { looks: 3, endpoint: normal }, truth: { difference: 0.3 } };

const designRequests: [string, object][] = [
  ['/designs', { looks: 3 }],
  [
    '/designs',
    { looks: [0.3, 0.7, 1], futility: { family: 'kim-demets', rho: 2, binding: true }, endpoint: normal },
  ],
  [
    '/designs',
    {
      looks: 4,
      sides: 2,
      alpha: 0.05,
      efficacy: { family: 'pocock' },
      endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 },
    },
  ],
  [
    '/designs',
    {
      looks: 3,
      endpoint: {
        type: 'survival',
        hazardRatio: 0.7,
        controlMedian: 6,
        accrual: [{ duration: 12, rate: 1 }],
        followUp: 6,
      },
    },
  ],
  ['/designs/optimal', { looks: 3, inflationFactor: 1.1, minimize: { effects: [1] }, endpoint: normal }],
  [
    '/designs/delayed-response',
    {
      looks: [
        { observed: 0.5, pipeline: 0.2 },
        { observed: 1, pipeline: 0 },
      ],
      endpoint: normal,
    },
  ],
  ['/designs/multi-arm', { treatments: 3, looks: 2, endpoint: normal }],
  [
    '/designs/exact',
    {
      looks: [40, 70, 100],
      futility: { family: 'kim-demets', rho: 2 },
      endpoint: { type: 'case-split', vaccineEfficacy: 0.7, nullEffect: 0.3, allocationRatio: 2 },
    },
  ],
  [
    '/designs/graph',
    {
      preset: 'holm',
      hypotheses: [
        { name: 'a', design: { looks: 3 } },
        { name: 'b', design: { looks: 3, endpoint: normal } },
      ],
    },
  ],
];

const designs = [];
for (const [path, request] of designRequests) {
  const body = await call('POST', path, request);
  const { id, kind } = JSON.parse(body);
  designs.push({ path, request, id, kind, sha256: hash('sha256', body) });
}

const trial = JSON.parse(await call('POST', '/trials', { name: 'Half way', design: designs[0].id })).id;
await call('PUT', `/trials/${trial}/looks/1`, { fraction: 0.5, date: '2025-03-01' });
await call('POST', `/trials/${trial}/looks/1/amendments`, { fraction: 0.45, reason: 'Recounted.' });
const trials = [JSON.parse(await call('GET', `/trials/${trial}/history`))];

const done = await runJob({ ...twoArm, replicates: 1000 });
const dropped = await runJob({ ...twoArm, replicates: 100_000_000 }, () => true);
const cancelled: Job = JSON.parse(await call('DELETE', `/jobs/${dropped.id}`));

const unfinished = { ...twoArm, replicates: 2_000_000 };
const { status } = await runJob(unfinished, (job) => job.progress > 0.2);
if (status !== 'running') throw new Error('The job ended before the store was copied.');
await backUp(file, `${TARGET}.db`);
const { id, result } = await runJob(unfinished);

const record = {
  methodRevision: METHOD_REVISION,
  jobRevision: JOB_REVISION,
  designs,
  trials,
  ended: [done, cancelled],
  unfinished: { id, reject: result?.reject, sampleSize: result?.sampleSize },
};
writeFileSync(`${TARGET}.json`, JSON.stringify(record, null, 2));
const bounds = await recordBounds(designs, (url, request) => call('POST', url, request));
writeFileSync(`${TARGET}.bounds.json`, JSON.stringify(bounds, null, 2));
await app.close();
rmSync(folder, { recursive: true });
