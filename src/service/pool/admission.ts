// Who gets the next thread of a lane. Tasks wait here and not in piscina, so the time limit counts computing alone.
import { HttpProblem } from '../problems.ts';
import { hungUp, type Requester } from '../requester.ts';
import { type Turn, Turns } from './turns.ts';

export interface AdmissionLimits {
  threads: number;
  /** Further threads, each only for a party that has no work of that sort running. */
  spareThreads: number;
  queueLimit: number;
  waitLimitMs: number;
}

interface Waiting extends Turn {
  /** Leaves the queue: to run, or with the problem. */
  end(problem?: HttpProblem): void;
}

export class Admission {
  private readonly limits: AdmissionLimits;
  private readonly waiting = new Turns<Waiting>();
  private readonly running = new Set<Turn>();

  constructor(limits: AdmissionLimits) {
    this.limits = limits;
  }

  get load(): { running: number; waiting: number } {
    return { running: this.running.size, waiting: this.waiting.size };
  }

  /** Refuses with 503 when every thread is busy and the queue is full. */
  checkRoom(): void {
    const { threads, queueLimit } = this.limits;
    if (this.running.size >= threads && this.waiting.size >= queueLimit) throw this.queueFull();
  }

  /** Runs `work` when its turn comes. */
  async admit<Result>(requester: Requester, sort: string, work: () => Promise<Result>): Promise<Result> {
    if (requester.gone) throw hungUp();
    const turn = { party: requester.party, sort };
    if (this.mayStart(turn)) this.running.add(turn);
    else await this.wait(requester, turn);
    try {
      return await work();
    } finally {
      this.running.delete(turn);
      this.waiting.served(turn);
      this.startNext();
    }
  }

  private mayStart({ party, sort }: Turn): boolean {
    const { threads, spareThreads } = this.limits;
    if (this.running.size < threads) return true;
    if (this.running.size >= threads + spareThreads) return false;
    return ![...this.running].some((other) => other.party === party && other.sort === sort);
  }

  private startNext(): void {
    for (const next of this.waiting.heads()) {
      if (!this.mayStart(next)) continue;
      next.end();
      this.waiting.served(next);
      break;
    }
  }

  private wait(requester: Requester, turn: Turn): Promise<void> {
    const { queueLimit, waitLimitMs } = this.limits;
    if (this.waiting.size >= queueLimit) {
      const displaced = this.waiting.displacedBy(turn);
      if (!displaced) throw this.queueFull();
      displaced.end(this.queueFull());
    }
    return new Promise((start, refuse) => {
      const entry: Waiting = {
        ...turn,
        end: (problem) => {
          clearTimeout(timer);
          requester.whenGone.delete(drop);
          this.waiting.remove(entry);
          if (problem) return refuse(problem);
          this.running.add(turn);
          start();
        },
      };
      const drop = (): void => entry.end(hungUp());
      const timer = setTimeout(() => {
        const detail = `The request waited over ${waitLimitMs} ms for a thread. Try again.`;
        entry.end(new HttpProblem('busy', detail, { retryAfter: 10 }));
      }, waitLimitMs);
      requester.whenGone.add(drop);
      this.waiting.add(entry);
    });
  }

  private queueFull(): HttpProblem {
    const detail = `The queue is full at ${this.limits.queueLimit} requests. Try again.`;
    return new HttpProblem('busy', detail, { retryAfter: 1 });
  }
}
