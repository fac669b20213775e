import { explained } from '../store/open.ts';
import type { Postgres } from '../store/postgres.ts';
import type { Sql } from '../store/sql.ts';
import { LocalQueue } from './local-queue.ts';
import type { BatchQueue } from './queue.ts';

/** The queue that goes with a store. */
export async function openQueue(sql: Sql, leaseSeconds: number): Promise<BatchQueue> {
  if (sql.dialect === 'sqlite') return new LocalQueue();
  const { SharedQueue } = await import('./shared-queue.ts');
  return explained('The job queue cannot be set up in the database of DATABASE_URL', () =>
    SharedQueue.open(sql as Postgres, leaseSeconds),
  );
}
