// The embedded store. Designs that arrive together share one commit, and so one flush to disk.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'libsql';
import { migrate } from './sqlite-migrations.ts';
import { type Store, unavailable } from './store.ts';

/** How long to wait for another process's lock. */
const BUSY_MS = 2000;

interface PendingDesign {
  id: string;
  body: string;
  resolve(created: boolean): void;
  reject(error: Error): void;
}

export class SqliteStore implements Store {
  private readonly database: Database.Database;
  private readonly select: Database.Statement;
  private readonly insert: Database.Statement;
  private pending: PendingDesign[] = [];

  constructor(path: string) {
    mkdirSync(dirname(path), { recursive: true });
    this.database = new Database(path);
    this.database.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
    migrate(this.database);
    this.database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    this.select = this.database.prepare('SELECT body FROM designs WHERE id = ?').raw();
    this.insert = this.database.prepare(
      'INSERT INTO designs (id, body) VALUES (?, ?) ON CONFLICT DO NOTHING',
    );
  }

  async getDesign(id: string): Promise<string | undefined> {
    try {
      return (this.select.get([id]) as [string] | undefined)?.[0];
    } catch (error) {
      throw unavailable(error);
    }
  }

  putDesign(id: string, body: string): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.pending.push({ id, body, resolve, reject }) === 1) setImmediate(() => this.commit());
    });
  }

  async check(): Promise<void> {
    await this.getDesign('');
  }

  async close(): Promise<void> {
    this.commit();
    this.database.close();
  }

  private commit(): void {
    const batch = this.pending;
    this.pending = [];
    if (batch.length === 0) return;
    try {
      this.database.exec('BEGIN IMMEDIATE');
      const created = batch.map(({ id, body }) => this.insert.run([id, body]).changes === 1);
      this.database.exec('COMMIT');
      for (const [i, design] of batch.entries()) design.resolve(created[i]);
    } catch (error) {
      for (const design of batch) design.reject(unavailable(error));
      // SQLite rolls back by itself after some errors, such as a full disk.
      if (this.database.inTransaction) this.database.exec('ROLLBACK');
    }
  }
}
