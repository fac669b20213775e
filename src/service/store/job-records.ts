// Jobs, and the tallies of their finished batches. A job is unfinished while finished_at is null.
import type { JobStatus } from '../../../schemas/simulation/job.ts';
import type { Sql } from './sql.ts';

export interface NewJob {
  id: string;
  engine: string;
  revision: number;
  chunks: number;
  batches: number;
  spec: string;
}

export interface JobRecord extends Omit<NewJob, 'spec'> {
  status: JobStatus;
  batchesDone: number;
  createdAt: string;
  startedAt: string | null;
  finishedAt: string | null;
  /** JSON: the result of a job that is done, or the error of one that failed. */
  outcome: string | null;
}

export interface Batch {
  number: number;
  startedAt: string;
  /** One line for each chunk. */
  tallies: string;
}

const SELECT_JOBS = `SELECT id, status, engine, revision, chunks, batches, batches_done AS "batchesDone",
  created_at AS "createdAt", started_at AS "startedAt", finished_at AS "finishedAt", outcome FROM jobs`;

const UNFINISHED = 'id = $1 AND finished_at IS NULL';

export function now(): string {
  return new Date().toISOString();
}

export class JobRecords {
  private readonly sql: Sql;

  constructor(sql: Sql) {
    this.sql = sql;
  }

  get(id: string): Promise<JobRecord | undefined> {
    return this.sql.row(`${SELECT_JOBS} WHERE id = $1`, id);
  }

  /** Oldest first. */
  unfinished(): Promise<JobRecord[]> {
    return this.sql.rows(`${SELECT_JOBS} WHERE finished_at IS NULL ORDER BY created_at`);
  }

  /** Latest first, without results. `specStart` is enough of the spec to hold its type. */
  finished(
    status: string,
    after: { finishedAt: string; id: string },
    limit: number,
  ): Promise<(JobRecord & { specStart: string })[]> {
    const query = `SELECT id, status, engine, revision, chunks, batches, batches_done AS "batchesDone",
      created_at AS "createdAt", started_at AS "startedAt", finished_at AS "finishedAt",
      CASE WHEN status = 'done' THEN NULL ELSE outcome END AS outcome, substr(spec, 1, 60) AS "specStart" FROM jobs
      WHERE (status = $1 OR $1 = 'finished') AND (finished_at < $2 OR (finished_at = $2 AND id < $3))
      ORDER BY finished_at DESC, id DESC LIMIT $4`;
    return this.sql.rows(query, status, after.finishedAt, after.id, limit);
  }

  async spec(id: string): Promise<string | undefined> {
    return (await this.sql.row<{ spec: string }>('SELECT spec FROM jobs WHERE id = $1', id))?.spec;
  }

  /** Adds a job, or starts a failed or cancelled one afresh. False if it stands already, or `limit` are unfinished. */
  async add({ id, engine, revision, chunks, batches, spec }: NewJob, limit: number): Promise<boolean> {
    const [added] = await this.sql.writeAlone([
      `INSERT INTO jobs (id, status, engine, revision, chunks, batches, batches_done, created_at, spec)
       SELECT $1, 'queued', $2, $3, $4, $5, 0, $6, $7
       WHERE (SELECT count(*) FROM jobs WHERE finished_at IS NULL) < $8
       ON CONFLICT (id) DO UPDATE SET status = 'queued', engine = $2, chunks = $4, batches = $5,
         batches_done = 0, created_at = $6, started_at = NULL, finished_at = NULL, outcome = NULL
       WHERE jobs.status IN ('failed', 'cancelled')`,
      ...[id, engine, revision, chunks, batches, now(), spec, limit],
    ]);
    return added === 1;
  }

  async start(id: string): Promise<void> {
    await this.sql.write([
      `UPDATE jobs SET status = 'running', started_at = $2 WHERE id = $1 AND status = 'queued'`,
      id,
      now(),
    ]);
  }

  /** A batch that is already there, or whose job has ended, changes nothing: no chunk counts twice. */
  async addBatch(id: string, { number, startedAt, tallies }: Batch): Promise<void> {
    await this.sql.write(
      // Locks the job's row, so that the count below sees every batch committed before this one.
      [
        `UPDATE jobs SET status = 'running', started_at = coalesce(started_at, $2) WHERE ${UNFINISHED}`,
        id,
        startedAt,
      ],
      [
        `INSERT INTO batches (job_id, number, started_at, finished_at, tallies)
         SELECT id, $2, $3, $4, $5 FROM jobs WHERE ${UNFINISHED} ON CONFLICT DO NOTHING`,
        ...[id, number, startedAt, now(), tallies],
      ],
      [
        `UPDATE jobs SET batches_done = (SELECT count(*) FROM batches WHERE job_id = $1) WHERE ${UNFINISHED}`,
        id,
      ],
    );
  }

  async hasBatch(id: string, number: number): Promise<boolean> {
    const query = 'SELECT number FROM batches WHERE job_id = $1 AND number = $2';
    return (await this.sql.row(query, id, number)) !== undefined;
  }

  async batchNumbers(id: string): Promise<number[]> {
    const rows = await this.sql.rows<{ number: number }>('SELECT number FROM batches WHERE job_id = $1', id);
    return rows.map((row) => row.number);
  }

  /** The tallies of batches `from` up to but not including `to`, in order. */
  async tallies(id: string, from: number, to: number): Promise<string[]> {
    const query =
      'SELECT tallies FROM batches WHERE job_id = $1 AND number >= $2 AND number < $3 ORDER BY number';
    return (await this.sql.rows<{ tallies: string }>(query, id, from, to)).map((row) => row.tallies);
  }

  /** How many batches have finished since a time, and when the first of them began. */
  async recentBatches(id: string, since: string): Promise<{ count: number; from: string | null }> {
    const query = `SELECT CAST(count(*) AS INTEGER) AS count, min(started_at) AS "from"
      FROM batches WHERE job_id = $1 AND finished_at >= $2`;
    return (await this.sql.rows<{ count: number; from: string | null }>(query, id, since))[0];
  }

  /** Ends a job and drops its tallies. The first ending stands. */
  async finish(id: string, status: 'done' | 'failed' | 'cancelled', outcome: string | null): Promise<void> {
    await this.sql.write(
      [
        `UPDATE jobs SET status = $2, outcome = $3, finished_at = $4 WHERE ${UNFINISHED}`,
        id,
        status,
        outcome,
        now(),
      ],
      [
        'DELETE FROM batches WHERE job_id IN (SELECT id FROM jobs WHERE id = $1 AND finished_at IS NOT NULL)',
        id,
      ],
    );
  }
}
