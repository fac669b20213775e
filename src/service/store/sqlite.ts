// The embedded store. Writes that arrive together share one commit, and so one flush to disk.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { migrationFrom, SCHEMA_VERSION } from './migrations.ts';
import { type Sql, type Statement, unavailable } from './sql.ts';
import { SqliteConnection } from './sqlite-connection.ts';

export const IN_MEMORY = ':memory:';

interface PendingWrite {
  statements: Statement[];
  resolve(changes: number[]): void;
  reject(error: Error): void;
}

/** One transaction, so that a failure leaves the schema as it was. */
async function migrate(writer: SqliteConnection): Promise<void> {
  const pending = async (): Promise<string> =>
    migrationFrom(Number(await writer.pragma('user_version')), 'sqlite');
  if (!(await pending())) return;
  // Read again under the lock: another process may have migrated meanwhile.
  await writer.transaction(async () =>
    writer.exec(`${await pending()} PRAGMA user_version = ${SCHEMA_VERSION}`),
  );
}

export class Sqlite implements Sql {
  readonly dialect = 'sqlite';
  private readonly writer: SqliteConnection;
  /** A second connection sees only what is committed, and never waits for a flush. */
  private readonly reader: SqliteConnection;
  private pending: PendingWrite[] = [];
  private committing?: Promise<void>;
  private closed = false;

  static async open(path: string): Promise<Sqlite> {
    mkdirSync(dirname(path), { recursive: true });
    const writer = await SqliteConnection.open(path, 'writer');
    await migrate(writer);
    await writer.exec('PRAGMA journal_mode = WAL').catch((error) => {
      // A read-only store still serves what it holds.
      if (!String(error.code).startsWith('SQLITE_READONLY')) throw error;
    });
    await writer.exec('PRAGMA synchronous = FULL');
    return new Sqlite(writer, path === IN_MEMORY ? writer : await SqliteConnection.open(path, 'reader'));
  }

  private constructor(writer: SqliteConnection, reader: SqliteConnection) {
    this.writer = writer;
    this.reader = reader;
  }

  row<Row>(...statement: Statement): Promise<Row | undefined> {
    return this.whileOpen(() => this.reader.use(statement, (query, values) => query.get(values) as Row));
  }

  rows<Row>(...statement: Statement): Promise<Row[]> {
    return this.whileOpen(() => this.reader.use(statement, (query, values) => query.all(values) as Row[]));
  }

  write(...statements: Statement[]): Promise<number[]> {
    return this.whileOpen(
      () =>
        new Promise((resolve, reject) => {
          this.pending.push({ statements, resolve, reject });
          this.committing ??= this.commitPending();
        }),
    );
  }

  /** SQLite has one writer at a time. */
  writeAlone(...statements: Statement[]): Promise<number[]> {
    return this.write(...statements);
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.committing;
    // The driver's close leaves the log beside the file. Emptying it makes the one file the whole store.
    await this.writer.exec('PRAGMA wal_checkpoint(TRUNCATE)').catch(() => undefined);
    for (const connection of new Set([this.reader, this.writer])) connection.close();
  }

  /** The driver aborts the process if a closed connection is used. */
  private async whileOpen<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      if (this.closed) throw new Error('The store is closed.');
      return await work();
    } catch (error) {
      throw unavailable(error);
    }
  }

  private async commitPending(): Promise<void> {
    while (this.pending.length > 0) {
      const group = this.pending.splice(0);
      try {
        const changes = await this.writer.transaction(async () => {
          group.push(...this.pending.splice(0));
          const results: number[][] = [];
          for (const { statements } of group) results.push(await this.run(statements));
          return results;
        });
        for (const [i, write] of group.entries()) write.resolve(changes[i]);
      } catch (error) {
        for (const write of group) write.reject(error as Error);
      }
    }
    this.committing = undefined;
  }

  private async run(statements: Statement[]): Promise<number[]> {
    const changes: number[] = [];
    for (const statement of statements) {
      changes.push(await this.writer.use(statement, (query, values) => query.run(values).changes));
    }
    return changes;
  }
}
