// Threads with a queue of their own, one task to a thread, so that a crash or an overrun fails one request.
import { EventEmitter } from 'node:events';
import { Piscina } from 'piscina';
import type { TaskCall, TaskInput, TaskName, TaskOutcome } from '../../../workers/tasks.ts';
import { Refusal } from '../../refusal.ts';
import { HttpProblem } from '../problems.ts';
import { currentRequester, hungUp, type Requester } from '../requester.ts';
import { Admission } from './admission.ts';

export interface LaneOptions {
  threads: number;
  spareThreads?: number;
  /** Threads that are kept when idle. The others start when needed. */
  keptThreads?: number;
  /** How far below the process's own the priority of its threads is, as for nice(1). */
  niceness?: number;
  computeLimitMs: number;
  queueLimit: number;
  /** The module that the threads run; the compiled `workers/entry` unless given. */
  workerFile?: string;
}

export interface TaskOptions {
  /** What takes turns with a caller's other work; the task's name unless given. */
  sort?: string;
  /** Once begun it goes on after a hang-up, because its result is kept for the caller's next try. */
  finish?: boolean;
  /** In place of the compute limit. */
  limitMs?: number;
  /** A large body within the input. It moves to the thread without a copy, and is empty here afterwards. */
  handOver?: Uint8Array;
}

/** A small young generation keeps each thread's memory low; the old one bounds a runaway task. */
const THREAD_MEMORY = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1024 };

const IDLE_MS = 30_000;

const WAIT_IN_COMPUTE_LIMITS = 3;

/** Stopping a task ends its thread, and a new thread costs more than letting a short task finish. */
const AFTER_HANG_UP_MS = 1000;

export class Lane {
  readonly admission: Admission;
  private readonly computeLimitMs: number;
  private readonly threads: Piscina<TaskCall, TaskOutcome>;

  constructor(options: LaneOptions) {
    const { threads, spareThreads = 0, computeLimitMs, queueLimit } = options;
    const waitLimitMs = WAIT_IN_COMPUTE_LIMITS * computeLimitMs;
    this.admission = new Admission({ threads, spareThreads, queueLimit, waitLimitMs });
    this.computeLimitMs = computeLimitMs;
    this.threads = new Piscina({
      filename: options.workerFile ?? new URL('../../../workers/entry.js', import.meta.url).href,
      minThreads: options.keptThreads ?? 0,
      maxThreads: threads + spareThreads,
      idleTimeout: IDLE_MS,
      niceIncrement: options.niceness ?? 0,
      recordTiming: false,
      resourceLimits: THREAD_MEMORY,
    });
    // Piscina replaces a thread that dies while idle, and reports it by an event that must have a listener.
    this.threads.on('error', () => undefined);
  }

  /** The task's result as text: JSON, unless the task itself returns a string. */
  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { sort = name, finish = false, handOver, limitMs = this.computeLimitMs }: TaskOptions = {},
  ): Promise<string> {
    const requester = currentRequester();
    const outcome = await this.admission.admit(requester, sort, () =>
      this.withinLimit({ name, input }, limitMs, handOver, finish ? undefined : requester),
    );
    if ('faults' in outcome) throw new Refusal(outcome.kind, outcome.faults);
    return outcome.text;
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }

  private async withinLimit(
    call: TaskCall,
    limitMs: number,
    handOver?: Uint8Array,
    requester?: Requester,
  ): Promise<TaskOutcome> {
    // A small Buffer shares its memory with others.
    const transferList =
      handOver && handOver.length > Buffer.poolSize ? [handOver.buffer as ArrayBuffer] : undefined;
    const signal = new EventEmitter();
    const stopAfter = (ms: number): NodeJS.Timeout => setTimeout(() => signal.emit('abort'), ms);
    const timers = [stopAfter(limitMs)];
    const stopSoon = (): void => void timers.push(stopAfter(AFTER_HANG_UP_MS));
    requester?.whenGone.add(stopSoon);
    try {
      return await this.threads.run(call, { signal, transferList });
    } catch (error) {
      if (!(error instanceof Error) || error.name !== 'AbortError') throw error;
      if (requester?.gone) throw hungUp();
      throw new HttpProblem(
        'time-limit',
        `The computation passed the limit of ${limitMs} ms and was stopped. Ask for less at once: fewer looks, looks further apart, or fewer scenarios.`,
      );
    } finally {
      requester?.whenGone.delete(stopSoon);
      for (const timer of timers) clearTimeout(timer);
    }
  }
}
