// The work behind one ticket: run a batch's chunks, save their tallies, and end the job if it was the last.
import type { BaseLogger } from 'pino';
import type { ErrorCode } from '../schemas/error-codes.ts';
import type { JobError } from '../schemas/simulation/job.ts';
import { codedFaults, noAnswer, Refusal } from '../src/refusal.ts';
import { firstChunk } from '../src/service/jobs/batches.ts';
import type { JobService } from '../src/service/jobs/job-service.ts';
import type { Ticket } from '../src/service/jobs/queue.ts';
import type { ComputePool } from '../src/service/pool.ts';
import { loggable } from '../src/service/problems.ts';
import { type JobRecord, now } from '../src/service/store/job-records.ts';
import type { TaskInput, TaskName } from './tasks.ts';

/** Tries for a task whose thread crashes or overruns. */
const ATTEMPTS = 3;

/** Batches read at a time for the final sum, so that memory does not grow with the job. */
const FOLD_PAGE = 8;

export type Log = Pick<BaseLogger, 'info' | 'warn' | 'error'>;

export interface Workshop {
  jobService: JobService;
  pool: Pick<ComputePool, 'run'>;
  log: Log;
  stop: AbortSignal;
}

async function compute<Name extends TaskName>(
  { pool, log, stop }: Workshop,
  name: Name,
  input: TaskInput<Name>,
): Promise<string> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    stop.throwIfAborted();
    try {
      return await pool.run(name, input);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      log.error({ task: name, error: loggable(error) }, 'job task failed');
    }
  }
  throw noAnswer(
    '',
    `The service failed ${ATTEMPTS} times on one part of this job. Please report the job's id.`,
  );
}

async function runBatch(shop: Workshop, job: JobRecord, spec: string, number: number): Promise<void> {
  const { records } = shop.jobService;
  if (job.status === 'queued') await records.start(job.id);
  const startedAt = now();
  const tallies: string[] = [];
  for (let index = firstChunk(job, number); index < firstChunk(job, number + 1); index++) {
    tallies.push(await compute(shop, 'simulateChunk', { spec, index }));
  }
  await records.addBatch(job.id, { number, startedAt, tallies: tallies.join('\n') });
}

/** Adds the tallies in the order of their chunks, whoever computed them, so the sum is the same to the bit. */
async function conclude(shop: Workshop, { id, batches }: JobRecord, spec: string): Promise<void> {
  const { records } = shop.jobService;
  let total: string[] = [];
  for (let from = 0; from < batches; from += FOLD_PAGE) {
    const to = Math.min(batches, from + FOLD_PAGE);
    const page = await records.tallies(id, from, to);
    // The job was cancelled meanwhile, or another worker concluded it.
    if (page.length < to - from) return;
    const tallies = [...total, ...page.flatMap((lines) => lines.split('\n'))];
    total = [await compute(shop, 'mergeTallies', { tallies })];
  }
  await records.finish(id, 'done', await compute(shop, 'simulationResult', { spec, tallies: total }));
  shop.log.info({ job: id }, 'job done');
}

export async function failJob(
  { jobService, log }: Workshop,
  job: JobRecord,
  reason: Refusal | string,
): Promise<void> {
  const { message, faults } = typeof reason === 'string' ? noAnswer('', reason) : reason;
  const code: ErrorCode = typeof reason === 'string' ? 'internal-error' : codedFaults(reason)[0].code;
  const errors = faults.map(({ pointer, detail }) => ({ pointer, detail }));
  const error: JobError = { detail: message, code, errors };
  await jobService.records.finish(job.id, 'failed', JSON.stringify(error));
  await jobService.queue.withdraw(job);
  log.warn({ job: job.id }, 'job failed');
}

/** Safe to repeat, also at the same time. Rejects if the ticket must be tried again. */
export async function workOn(shop: Workshop, { jobId, batch }: Ticket): Promise<void> {
  const { records } = shop.jobService;
  const job = await records.get(jobId);
  const spec = job?.finishedAt === null ? await records.spec(jobId) : undefined;
  if (job === undefined || spec === undefined) return;
  try {
    if (!(await records.hasBatch(jobId, batch))) await runBatch(shop, job, spec, batch);
    const latest = await records.get(jobId);
    if (latest?.finishedAt === null && latest.batchesDone === job.batches) await conclude(shop, job, spec);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    await failJob(shop, job, error);
  }
}
