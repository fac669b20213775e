// All computation for requests runs here. Quick and slow work have threads of their own, so that the bounds
// of a running trial never wait for somebody's search.
import type { TaskInput, TaskName } from '../../workers/tasks.ts';
import { Lane, type LaneOptions, type TaskOptions } from './pool/lane.ts';

export type PoolOptions = Pick<LaneOptions, 'threads' | 'computeLimitMs' | 'queueLimit' | 'workerFile'>;

export interface RunOptions extends TaskOptions {
  /** Only for work of a few milliseconds, or some tens at most. Work that does not say so is slow. */
  quick?: boolean;
}

export const QUICK: RunOptions = { quick: true };

/** Below quick work and the main thread, and above simulations. */
const SLOW_NICENESS = 3;

export class ComputePool {
  readonly lanes: Record<'quick' | 'slow', Lane>;

  constructor(options: PoolOptions) {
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
    return this.lanes[options.quick ? 'quick' : 'slow'].run(name, input, options);
  }

  async close(): Promise<void> {
    await Promise.all([this.lanes.quick.close(), this.lanes.slow.close()]);
  }
}
