// Jobs through the whole service: a second thread, memory, and what a running job does to other requests.

import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from '../schemas/simulation/job.ts';
import { STANDARD_BOUNDS } from './designs.ts';
import { boundaryTime, latencyBeside } from './latency.ts';
import { perSecond } from './load.ts';
import type { Row } from './measure.ts';
import { megabytes, withService } from './process.ts';

const DESIGN = { looks: 3, ...STANDARD_BOUNDS, endpoint: { type: 'normal', difference: 0.4, sd: 1 } };
const SHORT = 5_000_000;
const TIMED = 15_000_000;
const LONG = 100_000_000;
const ROUNDS = 3;

/** Plain `http`, since `fetch` would add more time than the service takes. */
const agent = new Agent({ keepAlive: true });

async function call<Answer>(url: string, body?: object): Promise<Answer> {
  const options = { agent, method: body ? 'POST' : 'GET', headers: { 'content-type': 'application/json' } };
  const answer = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url, options, resolve).on('error', reject).end(JSON.stringify(body));
  });
  const json = await text(answer);
  if (Number(answer.statusCode) >= 300) throw new Error(json);
  return JSON.parse(json);
}

let seed = 0;

function submit(url: string, replicates: number): Promise<Job> {
  const truth = { difference: 0.3 };
  return call(`${url}/simulations`, { type: 'two-arm', design: DESIGN, truth, replicates, seed: ++seed });
}

/** Trials a second, from acceptance to the stored result. */
async function runJob(url: string, replicates: number): Promise<number> {
  let job = await submit(url, replicates);
  while (job.finishedAt === undefined) {
    await sleep(250);
    job = await call(`${url}/jobs/${job.id}`);
  }
  if (job.status !== 'done') throw new Error(`The job ended as ${job.status}.`);
  return (1000 * replicates) / (Date.parse(job.finishedAt) - Date.parse(job.createdAt));
}

/** The best of a few jobs after a warm-up: other work on the machine can only slow one. */
function bestRate(threads: number): Promise<number> {
  return withService({ JOB_THREADS: String(threads) }, async ({ url }) => {
    await runJob(url, SHORT);
    let best = 0;
    for (let round = 0; round < ROUNDS; round++) best = Math.max(best, await runJob(url, TIMED));
    return best;
  });
}

async function threadsRow(): Promise<Row> {
  const [one, two] = [await bestRate(1), await bestRate(2)];
  const work = 'Two-arm trials as a job, two threads';
  return {
    work,
    ours: perSecond(two),
    against: `one thread, ${perSecond(one)}`,
    ratio: two / one,
    atLeast: 1.7,
  };
}

function memoryRow(): Promise<Row> {
  return withService({}, async ({ url, memory }) => {
    await runJob(url, SHORT);
    const short = memory().peak;
    await runJob(url, LONG);
    const long = memory().peak;
    return {
      work: `Peak memory, ${LONG / 1e6} million replicates`,
      ours: megabytes(long),
      against: `${SHORT / 1e6} million, ${megabytes(short)}`,
      ratio: long / short,
      atMost: 1.15,
    };
  });
}

function latencyRow(): Promise<Row> {
  return withService({}, async ({ url }) => {
    const design = await call<{ id: string }>(`${url}/designs`, DESIGN);
    const boundaries = `${url}/designs/${design.id}/boundaries`;
    await boundaryTime(boundaries);
    const idle = await boundaryTime(boundaries);
    const { id } = await submit(url, LONG);
    const busy = await boundaryTime(boundaries);
    const { status } = await call<Job>(`${url}/jobs/${id}`);
    if (status !== 'running')
      throw new Error(`The job was ${status}, so the service was not busy throughout.`);
    return latencyBeside('under a job on every core', busy, idle);
  });
}

export async function run(): Promise<Row[]> {
  return [await threadsRow(), await memoryRow(), await latencyRow()];
}
