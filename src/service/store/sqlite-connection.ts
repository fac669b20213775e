// One connection of the libsql driver, with its prepared statements.
import Database from 'libsql';
import BackgroundDatabase from 'libsql/promise';
import type { Statement, Value } from './sql.ts';

/** How long to wait for another process's lock. */
const BUSY_MS = 2000;

type Prepared = Database.Statement<unknown[]>;

/** What the driver's two interfaces share. Both run a prepared statement on the calling thread. */
interface Driver {
  exec(text: string): unknown;
  prepare(text: string): Prepared | Promise<Prepared>;
  close(): unknown;
}

export class SqliteConnection {
  private readonly database: Driver;
  /** The driver frees a statement only when it is collected, so each is prepared once. */
  private readonly prepared = new Map<string, Prepared>();

  /** A writer begins and commits on a thread of the driver: locks and flushes do not hold up the event loop. */
  static async open(path: string, role: 'reader' | 'writer'): Promise<SqliteConnection> {
    const database = role === 'writer' ? new BackgroundDatabase(path, {}) : new Database(path);
    await database.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
    return new SqliteConnection(database);
  }

  private constructor(database: Driver) {
    this.database = database;
  }

  async exec(text: string): Promise<void> {
    await this.database.exec(text);
  }

  async use<Result>(
    [text, ...values]: Statement,
    action: (statement: Prepared, values: Value[]) => Result,
  ): Promise<Result> {
    const statement = this.prepared.get(text) ?? (await this.database.prepare(text.replaceAll('$', '?')));
    // The driver does not reset a statement that failed, whose next use would keep the old values.
    this.prepared.delete(text);
    const result = action(statement, values);
    this.prepared.set(text, statement);
    return result;
  }

  /** The value of a pragma. */
  pragma(name: string): Promise<unknown> {
    return this.use([`PRAGMA ${name}`], (statement) => Object.values(statement.get([]) as object)[0]);
  }

  async transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.exec('BEGIN IMMEDIATE');
    try {
      const result = await work();
      await this.exec('COMMIT');
      return result;
    } catch (error) {
      // After a full disk SQLite may have rolled back already, and then this fails harmlessly.
      await this.exec('ROLLBACK').catch(() => undefined);
      throw error;
    }
  }

  close(): void {
    this.prepared.clear();
    this.database.close();
  }
}
