// All computation for requests runs here. Quick and slow work have threads of their own, so that the bounds
// of a running trial never wait for somebody's search.
import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { TaskInput, TaskName } from '../../workers/tasks.ts';
import { Lane, type LaneOptions, type TaskOptions } from './pool/lane.ts';
import { SharedWork } from './shared-work.ts';

export type PoolOptions = Pick<LaneOptions, 'threads' | 'computeLimitMs' | 'queueLimit' | 'workerFile'> & {
  cacheBytes: number;
};

export interface RunOptions extends TaskOptions {
  /** Only for work of a few milliseconds, or some tens at most. Work that does not say so is slow. */
  quick?: boolean;
  /** The result is kept in memory. Only for what is derived from stored designs, and never for outcomes. */
  cache?: boolean;
}

export const QUICK: RunOptions = { quick: true };

/** Below quick work and the main thread, and above simulations. */
const SLOW_NICENESS = 3;

export class ComputePool {
  readonly lanes: Record<'quick' | 'slow', Lane>;
  /** How many results that may be cached came from each source. */
  readonly derived = { memory: 0, computed: 0, collapsed: 0 };
  private readonly cache: LRUCache<string, string>;
  private readonly underWay = new SharedWork<string>();

  constructor(options: PoolOptions) {
    this.cache = new LRUCache({
      maxSize: options.cacheBytes,
      sizeCalculation: (text) => 2 * text.length + 200,
    });
    this.lanes = {
      // The spare thread keeps the lane open when one caller's quick work turns out not to be.
      quick: new Lane({ ...options, keptThreads: options.threads, spareThreads: 1 }),
      slow: new Lane({ ...options, niceness: SLOW_NICENESS }),
    };
  }

  get load(): { running: number; waiting: number } {
    const [quick, slow] = [this.lanes.quick.admission.load, this.lanes.slow.admission.load];
    return { running: quick.running + slow.running, waiting: quick.waiting + slow.waiting };
  }

  /** Refuses with 503 when quick work would. A full queue of slow work must not take a replica out of service. */
  checkRoom(): void {
    this.lanes.quick.admission.checkRoom();
  }

  /** The task's result as text: JSON, unless the task itself returns a string. */
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options: RunOptions = {}): Promise<string> {
    const lane = this.lanes[options.quick ? 'quick' : 'slow'];
    if (!options.cache) return lane.run(name, input, options);
    const key = hash('sha256', JSON.stringify([name, input]));
    return this.cached(key, () => lane.run(name, input, { ...options, finish: true }));
  }

  async close(): Promise<void> {
    await Promise.all([this.lanes.quick.close(), this.lanes.slow.close()]);
  }

  private async cached(key: string, compute: () => Promise<string>): Promise<string> {
    const kept = this.cache.get(key);
    if (kept !== undefined) {
      this.derived.memory++;
      return kept;
    }
    const { result, joined } = await this.underWay.run(key, compute);
    this.derived[joined ? 'collapsed' : 'computed']++;
    this.cache.set(key, result);
    return result;
  }
}
