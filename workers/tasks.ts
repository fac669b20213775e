// The table of tasks that the pool can run: plain data in, plain data or text out.
import type { Fault, RefusalKind } from '../src/numerics/refusal.ts';
import { designTasks } from './tasks/designs.ts';

export const tasks = {
  ...designTasks,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];

export interface TaskCall {
  name: TaskName;
  input: unknown;
}

/** A refusal travels as data, since an error loses its class between threads. */
export type TaskOutcome = { text: string } | { kind: RefusalKind; faults: Fault[] };
