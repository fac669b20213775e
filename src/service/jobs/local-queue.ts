// The batches that wait for this process's threads. It is refilled from the store after a restart.
import type { JobRecord } from '../store/job-records.ts';
import { allBatches, turnOf } from './batches.ts';
import { type BatchQueue, type Ticket, ticketName } from './queue.ts';

export class LocalQueue implements BatchQueue {
  /** For each turn, its tickets by id in order of arrival. */
  private readonly turns: Map<string, Ticket>[] = [];
  private readonly lent = new Set<string>();

  async offer(job: JobRecord, batches: number[]): Promise<void> {
    for (const batch of batches) this.add({ id: ticketName(job, batch), jobId: job.id, batch });
  }

  async withdraw(job: JobRecord): Promise<void> {
    for (const batch of allBatches(job)) this.turns[turnOf(batch)]?.delete(ticketName(job, batch));
  }

  async take(): Promise<Ticket | undefined> {
    const turn = this.turns.find((tickets) => tickets?.size > 0);
    if (!turn) return undefined;
    const [ticket] = turn.values();
    turn.delete(ticket.id);
    this.lent.add(ticket.id);
    return ticket;
  }

  async complete(ticket: Ticket): Promise<void> {
    this.lent.delete(ticket.id);
  }

  async release(ticket: Ticket): Promise<void> {
    this.lent.delete(ticket.id);
    this.add(ticket);
  }

  async close(): Promise<void> {}

  private add(ticket: Ticket): void {
    if (this.lent.has(ticket.id)) return;
    const turn = turnOf(ticket.batch);
    this.turns[turn] ??= new Map();
    this.turns[turn].set(ticket.id, ticket);
  }
}
