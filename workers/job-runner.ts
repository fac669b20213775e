// Takes batches from the queue and runs them on threads of their own, at low priority, so that
// simulations use only the processor time that requests leave.

import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { noAnswer } from '../src/refusal.ts';
import { allBatches, JOB_REVISION } from '../src/service/jobs/batches.ts';
import type { JobService } from '../src/service/jobs/job-service.ts';
import type { Ticket } from '../src/service/jobs/queue.ts';
import { Lane } from '../src/service/pool/lane.ts';
import { loggable } from '../src/service/problems.ts';
import { failJob, type Log, type Workshop, workOn } from './batch-work.ts';

/** How often an idle runner looks for work that another process has queued. */
const POLL_MS = 500;

/** How often an idle runner compares the store with the queue. */
const SWEEP_MS = 5000;

/** The pause after the store has failed. */
const RETRY_MS = 2000;

/** A chunk takes some 40 ms, but on a busy machine its thread is the last to be served. */
const CHUNK_LIMIT_MS = 120_000;

/** A tenth of the processor time that the main thread gets. */
const NICENESS = 10;

export interface RunnerOptions {
  threads: number;
  log: Log;
  workerFile?: string;
}

export class JobRunner {
  private readonly stopping = new AbortController();
  private readonly pool: Lane;
  private readonly shop: Workshop;
  /** One more than the threads, so that none rests while a batch is being saved. */
  private readonly slots: number;
  private readonly underWay = new Set<Promise<void>>();
  private readonly finished: Promise<void>;
  private sweptAt = -Infinity;
  /** Counts offers, so that one made while the queue is being read is not slept through. */
  private offers = 0;

  /** Starts at once. Its threads start with the first chunk, and end when they have long been idle. */
  constructor(jobService: JobService, { threads, log, workerFile }: RunnerOptions) {
    this.slots = threads + 1;
    const limits = { computeLimitMs: CHUNK_LIMIT_MS, queueLimit: this.slots };
    this.pool = new Lane({ threads, ...limits, workerFile, niceness: NICENESS });
    this.shop = { jobService, pool: this.pool, log, stop: this.stopping.signal };
    setMaxListeners(this.slots + 1, this.stopping.signal);
    jobService.on('offered', () => this.offers++);
    this.finished = this.run();
  }

  /** Lets the chunks under way end, and gives their batches back. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.finished;
    await Promise.all(this.underWay);
    await this.pool.close();
  }

  private async run(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      if (this.underWay.size >= this.slots) await Promise.race(this.underWay);
      else await this.step().catch((error) => this.backOff(error));
    }
  }

  private async step(): Promise<void> {
    const offers = this.offers;
    const ticket = await this.shop.jobService.queue.take();
    if (ticket) {
      const work: Promise<void> = this.attend(ticket).finally(() => this.underWay.delete(work));
      this.underWay.add(work);
    } else if (performance.now() - this.sweptAt >= SWEEP_MS) await this.sweep();
    else if (offers === this.offers) await this.rest();
  }

  private async attend(ticket: Ticket): Promise<void> {
    const { queue } = this.shop.jobService;
    try {
      await workOn(this.shop, ticket);
      await queue.complete(ticket);
    } catch (error) {
      await this.backOff(error);
      // If this fails too, the ticket comes back when its lease ends.
      await queue.release(ticket).catch(() => undefined);
    }
  }

  /** Queues what the store shows to be left: after a restart, a restore or a lost offer. */
  private async sweep(): Promise<void> {
    const { records, queue } = this.shop.jobService;
    for (const job of await records.unfinished()) {
      if (job.revision < JOB_REVISION) {
        await failJob(
          this.shop,
          job,
          noAnswer('', 'A newer release has revised the method. Post the simulation again.'),
        );
      } else if (job.revision === JOB_REVISION) {
        const saved = new Set(await records.batchNumbers(job.id));
        const left = allBatches(job).filter((batch) => !saved.has(batch));
        // With every batch saved, any ticket concludes the job.
        await queue.offer(job, left.length > 0 ? left : [job.batches - 1]);
      }
    }
    this.sweptAt = performance.now();
  }

  private async backOff(error: unknown): Promise<void> {
    const { log, stop } = this.shop;
    if (stop.aborted) return;
    log.warn(
      { error: loggable((error instanceof Error && error.cause) || error) },
      'jobs wait for the store',
    );
    await sleep(RETRY_MS, undefined, { signal: stop }).catch(() => undefined);
  }

  /** Until this process offers work, the runner stops, or it is time to look again. */
  private rest(): Promise<void> {
    const { jobService, stop } = this.shop;
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        jobService.off('offered', wake);
        stop.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, stop.aborted ? 0 : POLL_MS);
      jobService.on('offered', wake);
      stop.addEventListener('abort', wake);
    });
  }
}
