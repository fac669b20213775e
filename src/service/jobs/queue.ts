import type { JobRecord } from '../store/job-records.ts';

/** One batch, lent to one taker. */
export interface Ticket {
  id: string;
  jobId: string;
  batch: number;
}

/** Hands out batches at least once. The store, not the queue, says what has been done. */
export interface BatchQueue {
  /** A batch that is already queued or lent is not added again. */
  offer(job: JobRecord, batches: number[]): Promise<void>;
  withdraw(job: JobRecord): Promise<void>;
  take(): Promise<Ticket | undefined>;
  complete(ticket: Ticket): Promise<void>;
  /** Gives a batch back undone. */
  release(ticket: Ticket): Promise<void>;
  close(): Promise<void>;
}

/** A job that starts afresh has a new `createdAt`, so its tickets are new too. */
export function ticketName({ id, createdAt }: JobRecord, batch: number): string {
  return `${id} ${createdAt} ${batch}`;
}
