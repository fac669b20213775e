// SQLite before 3.51.3 can corrupt a store when two connections write or checkpoint at the same instant (the
// WAL-reset bug). Its own write lock does not cover the checkpoint that follows a commit. This one does.
import { accessSync, constants, realpathSync } from 'node:fs';
import { SqliteConnection } from './sqlite-connection.ts';

/** A lock between processes, on an empty file beside the store. The system frees it when its holder dies. */
export class WriteLock {
  private readonly file: SqliteConnection;

  /** The store must exist. A link to it shares its lock. */
  static async open(storePath: string): Promise<WriteLock> {
    const path = storePath === ':memory:' ? storePath : `${realpathSync(storePath)}-lock`;
    const file = await SqliteConnection.open(path, 'writer');
    // SQLite would open either for reading alone, and then take no lock.
    if (path !== storePath) for (const each of [storePath, path]) accessSync(each, constants.W_OK);
    // Nothing is ever written, so taking the lock needs no room on the disk.
    await file.exec('PRAGMA journal_mode = MEMORY');
    return new WriteLock(file);
  }

  private constructor(file: SqliteConnection) {
    this.file = file;
  }

  /** One at a time in a process. */
  async holding<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.file.exec('BEGIN IMMEDIATE');
    try {
      return await work();
    } finally {
      await this.file.exec('ROLLBACK');
    }
  }

  close(): void {
    this.file.close();
  }
}
