// Writes that arrive while one commit is being flushed share the next, and so one flush to disk.
import type { Statement } from './sql.ts';
import type { SqliteConnection } from './sqlite-connection.ts';
import type { Writing } from './sqlite-opening.ts';
import type { WriteLock } from './write-lock.ts';

interface PendingWrite {
  statements: Statement[];
  resolve(changes: number[]): void;
  reject(error: Error): void;
}

export class GroupCommit {
  private readonly writer: SqliteConnection;
  private readonly lock: WriteLock;
  private readonly pending: PendingWrite[] = [];
  private committing?: Promise<void>;

  constructor({ writer, lock }: Writing) {
    this.lock = lock;
    this.writer = writer;
  }

  /** The rows that each statement changed. A failure fails the whole group, and saves none of it. */
  write(statements: Statement[]): Promise<number[]> {
    return new Promise((resolve, reject) => {
      this.pending.push({ statements, resolve, reject });
      this.committing ??= this.commitPending();
    });
  }

  async settled(): Promise<void> {
    await this.committing;
  }

  private async commitPending(): Promise<void> {
    while (this.pending.length > 0) {
      const group = this.pending.splice(0);
      try {
        const changes = await this.lock.holding(() =>
          this.writer.transaction(async () => {
            group.push(...this.pending.splice(0));
            const results: number[][] = [];
            for (const { statements } of group) results.push(await this.run(statements));
            return results;
          }),
        );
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
