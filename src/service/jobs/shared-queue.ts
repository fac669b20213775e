// Batches spread over processes by pg-boss, in its "fetch, then delete" style. Its `work` is not used:
// that rests half a second between batches, and leaves a rejection unhandled when the database goes away.
import { hash } from 'node:crypto';
import PgBoss from 'pg-boss';
import type { JobRecord } from '../store/job-records.ts';
import type { Postgres } from '../store/postgres.ts';
import { unavailable } from '../store/sql.ts';
import { allBatches, JOB_REVISION, turnOf } from './batches.ts';
import { type BatchQueue, type Ticket, ticketName } from './queue.ts';

/** During an upgrade, each release takes only its own jobs. */
const QUEUE = `batches-${JOB_REVISION}`;

/** A batch comes back only when its worker or the store failed, which is no reason to give it up. */
const RETRY_LIMIT = 1_000_000;

/** In seconds. The lease that has ended may be a shorter one than this process gives. */
const LONGEST_MAINTENANCE_GAP = 3;

/** pg-boss fixes a lease when a batch is queued, but it is the taker who knows how long it needs. */
const SET_LEASE = `UPDATE pgboss.job SET expire_in = make_interval(secs => $1) WHERE name = $2 AND id = $3`;

/** 32 hex digits, which PostgreSQL reads as a UUID. pg-boss skips an id that it holds. */
function ticketId(job: JobRecord, batch: number): string {
  return hash('sha256', ticketName(job, batch)).slice(0, 32);
}

export class SharedQueue implements BatchQueue {
  private readonly boss: PgBoss;
  private readonly postgres: Postgres;
  private readonly leaseSeconds: number;

  static async open(postgres: Postgres, leaseSeconds: number): Promise<SharedQueue> {
    const boss = new PgBoss({
      db: { executeSql: (text, values) => postgres.execute(text, values) },
      schedule: false,
      // Leases end only in maintenance, which by default runs every two minutes.
      maintenanceIntervalSeconds: Math.min(LONGEST_MAINTENANCE_GAP, Math.ceil(leaseSeconds / 6)),
    });
    // Failed maintenance is tried again at its next time, and the runner logs the outage.
    boss.on('error', () => undefined);
    const queue = new SharedQueue(boss, postgres, leaseSeconds);
    try {
      // pg-boss looks for its schema before it takes its own lock, so two first starts can collide.
      await postgres.alone(async () => {
        await boss.start();
        if (!(await boss.getQueue(QUEUE))) await boss.createQueue(QUEUE);
      });
      return queue;
    } catch (error) {
      await queue.close();
      throw error;
    }
  }

  private constructor(boss: PgBoss, postgres: Postgres, leaseSeconds: number) {
    this.postgres = postgres;
    this.boss = boss;
    this.leaseSeconds = leaseSeconds;
  }

  offer(job: JobRecord, batches: number[]): Promise<void> {
    const tickets = batches.map((batch) => ({
      id: ticketId(job, batch),
      name: QUEUE,
      data: { jobId: job.id, batch },
      priority: -turnOf(batch),
      expireInSeconds: this.leaseSeconds,
      retryLimit: RETRY_LIMIT,
    }));
    return this.settled(this.boss.insert(tickets));
  }

  withdraw(job: JobRecord): Promise<void> {
    const ids = allBatches(job).map((batch) => ticketId(job, batch));
    return this.settled(this.boss.deleteJob(QUEUE, ids));
  }

  /** pg-boss reports an outage here as an empty queue. */
  async take(): Promise<Ticket | undefined> {
    const [taken] = await this.boss.fetch<Omit<Ticket, 'id'>>(QUEUE);
    if (taken) await this.postgres.write([SET_LEASE, this.leaseSeconds, QUEUE, taken.id]);
    return taken && { id: taken.id, ...taken.data };
  }

  complete(ticket: Ticket): Promise<void> {
    return this.settled(this.boss.deleteJob(QUEUE, ticket.id));
  }

  release(ticket: Ticket): Promise<void> {
    return this.settled(this.boss.fail(QUEUE, ticket.id));
  }

  close(): Promise<void> {
    return this.boss.stop({ graceful: false });
  }

  private async settled(work: Promise<unknown>): Promise<void> {
    await work.catch((error) => Promise.reject(unavailable(error)));
  }
}
