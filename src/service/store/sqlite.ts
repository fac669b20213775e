// The embedded store: one file, with a write-ahead log that is flushed at every commit.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { HttpProblem } from '../problems.ts';
import { GroupCommit } from './group-commit.ts';
import { type Sql, type Statement, startedReadOnly, unavailable } from './sql.ts';
import type { SqliteConnection } from './sqlite-connection.ts';
import { type Opened, openFile, type Writing } from './sqlite-opening.ts';

export class Sqlite implements Sql {
  readonly dialect = 'sqlite';
  readonly readOnly?: string;
  private readonly reader: SqliteConnection;
  private readonly writing?: Writing;
  private readonly commits?: GroupCommit;
  private readonly trusted: () => boolean;
  private closed = false;

  static async open(path: string): Promise<Sqlite> {
    mkdirSync(dirname(path), { recursive: true });
    return new Sqlite(await openFile(path));
  }

  private constructor({ reader, writing, readOnly, trusted = () => true }: Opened) {
    this.reader = reader;
    this.writing = writing;
    this.readOnly = readOnly;
    this.trusted = trusted;
    this.commits = writing && new GroupCommit(writing);
  }

  row<Row>(...statement: Statement): Promise<Row | undefined> {
    return this.whileOpen(() => this.reader.use(statement, (query, values) => query.get(values) as Row));
  }

  rows<Row>(...statement: Statement): Promise<Row[]> {
    return this.whileOpen(() => this.reader.use(statement, (query, values) => query.all(values) as Row[]));
  }

  write(...statements: Statement[]): Promise<number[]> {
    const { commits, readOnly = '' } = this;
    if (!commits)
      return Promise.reject(
        new HttpProblem('store-unavailable', startedReadOnly(readOnly), { retryAfter: 60 }),
      );
    return this.whileOpen(() => commits.write(statements));
  }

  /** SQLite has one writer at a time. */
  writeAlone(...statements: Statement[]): Promise<number[]> {
    return this.write(...statements);
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.commits?.settled();
    const { writer, lock } = this.writing ?? {};
    // The driver's close leaves the log beside the file. Emptying it makes the one file the whole store.
    await lock?.holding(async () => writer?.exec('PRAGMA wal_checkpoint(TRUNCATE)')).catch(() => undefined);
    for (const connection of new Set([this.reader, writer, lock])) connection?.close();
  }

  /** The driver aborts the process if a closed connection is used. */
  private async whileOpen<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      if (this.closed) throw new Error('The store is closed.');
      if (!this.trusted()) throw new Error('The read-only store has changed.');
      return await work();
    } catch (error) {
      throw unavailable(error);
    }
  }
}
