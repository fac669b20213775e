// Jobs as callers see them: submitted, read and cancelled.

import { EventEmitter } from 'node:events';
import type { Job, JobListQuery } from '../../../schemas/simulation/job.ts';
import { invalid } from '../../refusal.ts';
import { VERSION } from '../../version.ts';
import { idOf } from '../hash.ts';
import { HttpProblem } from '../problems.ts';
import type { JobRecord, JobRecords } from '../store/job-records.ts';
import { allBatches, batchCount, JOB_REVISION, SIMULATION_REVISION } from './batches.ts';
import type { BatchQueue } from './queue.ts';

/** Time left is judged by the pace of this long past, so an earlier wait or outage does not count. */
const PACE_WINDOW_MS = 20_000;

export interface Submission {
  job: Job;
  /** False if an identical request had made the job. */
  created: boolean;
}

/** Emits `offered` when this process has queued work. */
export class JobService extends EventEmitter<{ offered: [] }> {
  readonly records: JobRecords;
  readonly queue: BatchQueue;
  private readonly limit: number;

  constructor(records: JobRecords, queue: BatchQueue, limit: number) {
    super();
    this.records = records;
    this.queue = queue;
    this.limit = limit;
  }

  /** The id is a hash of the spec, so a job that is done or under way is not run again. */
  async submit({ spec, chunks }: { spec: object; chunks: number }): Promise<Submission> {
    const id = idOf(`simulation ${SIMULATION_REVISION}`, spec);
    const stands = (job?: JobRecord): job is JobRecord =>
      job !== undefined && job.status !== 'failed' && job.status !== 'cancelled';
    const plan = { id, engine: VERSION, revision: JOB_REVISION, chunks, batches: batchCount(chunks) };
    const created =
      !stands(await this.records.get(id)) &&
      (await this.records.add({ ...plan, spec: JSON.stringify(spec) }, this.limit));
    const job = await this.records.get(id);
    if (!job || !(created || stands(job))) {
      throw new HttpProblem(
        'busy',
        `The limit of ${this.limit} unfinished jobs is reached. Try again later, or cancel one of those that GET /jobs lists.`,
        { retryAfter: 5 },
      );
    }
    // Also on a repeat: the first request may have failed between saving the job and queueing it.
    if (job.status === 'queued') {
      await this.queue.offer(job, allBatches(job));
      this.emit('offered');
    }
    return { job: await this.describe(job), created };
  }

  async get(id: string): Promise<Job> {
    return this.describe(await this.find(id));
  }

  async unfinished(): Promise<Job[]> {
    const jobs: Job[] = [];
    for (const job of await this.records.unfinished()) jobs.push(await this.describe(job));
    return jobs;
  }

  /** One page. Its `next` is the time and id of its last job. */
  async finished({
    status = 'finished',
    limit = 50,
    after,
  }: JobListQuery): Promise<{ jobs: Job[]; next?: string }> {
    const [, finishedAt, id] =
      /^(\d{4}-[\d\-T:.]+Z)_([0-9a-f]+)$/.exec(after ?? '9999-12-31T00:00:00.000Z_0') ?? [];
    if (!id)
      throw invalid(
        '/after',
        'after is not the next of an earlier page. Send that as it was given, or leave it out.',
      );
    const found = await this.records.finished(status, { finishedAt, id }, limit + 1);
    const jobs: Job[] = [];
    for (const job of found.slice(0, limit))
      jobs.push({ ...(await this.describe(job)), type: /"type":"([^"]+)"/.exec(job.specStart)?.[1] });
    const end = jobs.at(-1);
    return { jobs, next: found.length > limit ? `${end?.finishedAt}_${end?.id}` : undefined };
  }

  /** Empty during an outage, so that the other metrics can still be read. */
  async counts(): Promise<Record<string, number>> {
    const jobs = await this.records.unfinished().catch(() => undefined);
    if (!jobs) return {};
    const queued = jobs.filter((job) => job.status === 'queued').length;
    return { queued, running: jobs.length - queued };
  }

  /** A job that has ended stays as it is. */
  async cancel(id: string): Promise<Job> {
    const job = await this.find(id);
    if (job.finishedAt === null) {
      await this.records.finish(id, 'cancelled', null);
      await this.queue.withdraw(job);
    }
    return this.get(id);
  }

  private async find(id: string): Promise<JobRecord> {
    const job = /^[0-9a-f]+$/.test(id) && (await this.records.get(id));
    if (job) return job;
    throw new HttpProblem('job-not-found', 'No job has this id. Post the simulation again to get its id.');
  }

  private async secondsLeft({ id, batches, batchesDone }: JobRecord): Promise<number | undefined> {
    const since = new Date(Date.now() - PACE_WINDOW_MS).toISOString();
    const { count, from } = await this.records.recentBatches(id, since);
    if (from === null) return undefined;
    const secondsEach = Math.max(0, Date.now() - Date.parse(from)) / 1000 / count;
    return Math.ceil((batches - batchesDone) * secondsEach);
  }

  private async describe(job: JobRecord): Promise<Job> {
    const { id, status, engine, createdAt, outcome } = job;
    return {
      id,
      status,
      progress: Math.floor((1000 * job.batchesDone) / job.batches) / 1000,
      secondsLeft: status === 'running' ? await this.secondsLeft(job) : undefined,
      createdAt,
      startedAt: job.startedAt ?? undefined,
      finishedAt: job.finishedAt ?? undefined,
      engine,
      ...(outcome !== null && { [status === 'done' ? 'result' : 'error']: JSON.parse(outcome) }),
    };
  }
}
