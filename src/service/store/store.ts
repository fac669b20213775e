import { risingTime } from './clock.ts';
import { JobRecords } from './job-records.ts';
import { LabelRecords } from './label-records.ts';
import type { Sql } from './sql.ts';
import { TrialRecords } from './trial-records.ts';

/** Durable storage. A method that resolves has its change on disk; one that cannot rejects with a 503. */
export class Store {
  readonly sql: Sql;
  readonly jobs: JobRecords;
  readonly labels: LabelRecords;
  readonly trials: TrialRecords;

  constructor(sql: Sql) {
    this.sql = sql;
    this.jobs = new JobRecords(sql);
    this.labels = new LabelRecords(sql);
    this.trials = new TrialRecords(sql);
  }

  /** The design's JSON, exactly as it was stored. */
  async getDesign(id: string): Promise<string | undefined> {
    return (await this.sql.row<{ body: string }>('SELECT body FROM designs WHERE id = $1', id))?.body;
  }

  /** False if the id was already there; the earlier design then stands. */
  async putDesign(id: string, body: string): Promise<boolean> {
    const [created] = await this.sql.write([
      'INSERT INTO designs (id, body, created_at) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING',
      id,
      body,
      risingTime(),
    ]);
    return created === 1;
  }

  /** Resolves when the store can be read. One that is full still serves running trials their bounds. */
  async check(): Promise<void> {
    await this.getDesign('');
  }

  /** In bytes. SQLite's write-ahead log, of a few megabytes, is not counted. */
  async size(): Promise<number> {
    const query = {
      sqlite: 'SELECT page_count * page_size AS bytes FROM pragma_page_count(), pragma_page_size()',
      postgres: 'SELECT pg_database_size(current_database()) AS bytes',
    }[this.sql.dialect];
    return Number((await this.sql.row<{ bytes: number | string }>(query))?.bytes);
  }

  close(): Promise<void> {
    return this.sql.close();
  }
}
