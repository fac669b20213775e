// The embedded store: one file, with a write-ahead log that is flushed at every commit.
import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { GroupCommit } from './group-commit.ts';
import { migrationFrom, SCHEMA_VERSION } from './migrations.ts';
import { type Sql, type Statement, unavailable } from './sql.ts';
import { SqliteConnection } from './sqlite-connection.ts';

const IN_MEMORY = ':memory:';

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

/** When a file was last written; undefined if it is missing or empty. */
function writtenAt(path: string): number | undefined {
  const file = statSync(path, { throwIfNoEntry: false });
  return file?.size ? file.mtimeMs : undefined;
}

const SQLITE_BUSY = 5;
const SQLITE_READONLY = 8;
const SQLITE_CANTOPEN = 14;

/** The low byte of the code, since the driver has no name for some extended codes. */
function primaryCode(error: unknown): number {
  return ((error as { rawCode?: number }).rawCode ?? 0) & 0xff;
}

function isReadOnly(error: unknown): boolean {
  return [SQLITE_READONLY, SQLITE_CANTOPEN].includes(primaryCode(error));
}

/** Of two processes that make this change at once, SQLite refuses one without waiting. */
async function useWriteAheadLog(writer: SqliteConnection, triesLeft = 5): Promise<void> {
  try {
    await writer.exec('PRAGMA journal_mode = WAL');
  } catch (error) {
    // A read-only store still serves what it holds.
    if (isReadOnly(error)) return;
    if (primaryCode(error) !== SQLITE_BUSY || triesLeft === 1) throw error;
    await sleep(50);
    await useWriteAheadLog(writer, triesLeft - 1);
  }
}

export class Sqlite implements Sql {
  readonly dialect = 'sqlite';
  private readonly writer: SqliteConnection;
  /** A second connection sees only what is committed, and never waits for a flush. */
  private readonly reader: SqliteConnection;
  private readonly trusted: () => boolean;
  private readonly commits: GroupCommit;
  private closed = false;

  static async open(path: string): Promise<Sqlite> {
    mkdirSync(dirname(path), { recursive: true });
    try {
      return await Sqlite.connect(path, () => true);
    } catch (error) {
      const written = writtenAt(path);
      if (!isReadOnly(error) || written === undefined || writtenAt(`${path}-wal`) !== undefined) throw error;
      // In a read-only folder SQLite cannot make its lock file. It can read without one, if nobody writes.
      return Sqlite.connect(`${pathToFileURL(path)}?immutable=1`, () => writtenAt(path) === written);
    }
  }

  private static async connect(path: string, trusted: () => boolean): Promise<Sqlite> {
    const writer = await SqliteConnection.open(path, 'writer');
    await migrate(writer);
    await useWriteAheadLog(writer);
    await writer.exec('PRAGMA synchronous = FULL');
    return new Sqlite(
      writer,
      path === IN_MEMORY ? writer : await SqliteConnection.open(path, 'reader'),
      trusted,
    );
  }

  private constructor(writer: SqliteConnection, reader: SqliteConnection, trusted: () => boolean) {
    this.trusted = trusted;
    this.writer = writer;
    this.reader = reader;
    this.commits = new GroupCommit(writer);
  }

  row<Row>(...statement: Statement): Promise<Row | undefined> {
    return this.whileOpen(() => this.reader.use(statement, (query, values) => query.get(values) as Row));
  }

  rows<Row>(...statement: Statement): Promise<Row[]> {
    return this.whileOpen(() => this.reader.use(statement, (query, values) => query.all(values) as Row[]));
  }

  write(...statements: Statement[]): Promise<number[]> {
    return this.whileOpen(() => this.commits.write(statements));
  }

  /** SQLite has one writer at a time. */
  writeAlone(...statements: Statement[]): Promise<number[]> {
    return this.write(...statements);
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.commits.settled();
    // The driver's close leaves the log beside the file. Emptying it makes the one file the whole store.
    await this.writer.exec('PRAGMA wal_checkpoint(TRUNCATE)').catch(() => undefined);
    for (const connection of new Set([this.reader, this.writer])) connection.close();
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
