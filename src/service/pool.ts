// All computation runs here, one task to a thread, so that a crash or an overrun fails one request.
import { EventEmitter } from 'node:events';
import { Piscina } from 'piscina';
import type { TaskCall, TaskInput, TaskName, TaskOutcome } from '../../workers/tasks.ts';
import { Refusal } from '../refusal.ts';
import { HttpProblem } from './problems.ts';

export interface PoolOptions {
  threads: number;
  computeLimitMs: number;
  queueLimit: number;
  /** The module that the threads run; the compiled `workers/entry` unless given. */
  workerFile?: string;
  /** Threads start when needed, end when idle, and get a tenth of the processor time that others get. */
  background?: boolean;
}

/** A small young generation keeps each thread's memory low; the old one bounds a runaway task. */
const THREAD_MEMORY = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1024 };

const BACKGROUND = { minThreads: 0, idleTimeout: 30_000, niceIncrement: 10 };

const WAIT_IN_COMPUTE_LIMITS = 3;

export class ComputePool {
  private readonly options: PoolOptions;
  private readonly threads: Piscina<TaskCall, TaskOutcome>;
  /** Tasks wait here and not in piscina, so that the time limit counts computing alone. */
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  constructor(options: PoolOptions) {
    this.options = options;
    this.threads = new Piscina({
      filename: options.workerFile ?? new URL('../../workers/entry.js', import.meta.url).href,
      minThreads: options.threads,
      maxThreads: options.threads,
      recordTiming: false,
      resourceLimits: THREAD_MEMORY,
      ...(options.background && BACKGROUND),
    });
    // Piscina replaces a thread that dies while idle, and reports it by an event that must have a listener.
    this.threads.on('error', () => undefined);
  }

  get load(): { running: number; waiting: number } {
    return { running: this.running, waiting: this.waiting.length };
  }

  /** Refuses with 503 when every thread is busy and the queue is full. */
  checkRoom(): void {
    const { threads, queueLimit } = this.options;
    if (this.running < threads || this.waiting.length < queueLimit) return;
    throw new HttpProblem(503, `The queue is full at ${queueLimit} requests. Try again.`, { retryAfter: 1 });
  }

  /** The task's result as text: JSON, unless the task itself returns a string. */
  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<string> {
    this.checkRoom();
    const arrived = performance.now();
    if (this.running < this.options.threads) this.running++;
    else await new Promise<void>((go) => this.waiting.push(go));
    try {
      this.checkWait(performance.now() - arrived);
      const outcome = await this.withinLimit({ name, input });
      if ('faults' in outcome) throw new Refusal(outcome.kind, outcome.faults);
      return outcome.text;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }

  /** Without this, a queue of slow tasks would be worked through long after their callers had gone. */
  private checkWait(waitedMs: number): void {
    const limitMs = WAIT_IN_COMPUTE_LIMITS * this.options.computeLimitMs;
    if (waitedMs <= limitMs) return;
    throw new HttpProblem(503, `The request waited over ${limitMs} ms for a thread. Try again.`, {
      retryAfter: 10,
    });
  }

  private async withinLimit(call: TaskCall): Promise<TaskOutcome> {
    const { computeLimitMs } = this.options;
    const signal = new EventEmitter();
    const timer = setTimeout(() => signal.emit('abort'), computeLimitMs);
    try {
      return await this.threads.run(call, { signal });
    } catch (error) {
      if (!(error instanceof Error) || error.name !== 'AbortError') throw error;
      throw new HttpProblem(
        422,
        `The computation passed the limit of ${computeLimitMs} ms and was stopped. Ask for less at once: fewer looks, looks further apart, or fewer scenarios.`,
      );
    } finally {
      clearTimeout(timer);
    }
  }
}
