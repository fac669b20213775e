// The table of tasks that the pool can run: plain data in, plain data or text out.
import type { Fault, RefusalKind } from '../src/refusal.ts';
import { adaptiveTasks } from './tasks/adaptive.ts';
import { analysisTasks } from './tasks/analyses.ts';
import { delayedResponseTasks } from './tasks/delayed-response.ts';
import { designTasks } from './tasks/designs.ts';
import { multiArmTasks } from './tasks/multi-arm.ts';
import { multiplicityTasks } from './tasks/multiplicity.ts';
import { optimalTasks } from './tasks/optimal.ts';
import { simulationTasks } from './tasks/simulations.ts';
import { viewTasks } from './tasks/views.ts';

export const tasks = {
  ...designTasks,
  ...viewTasks,
  ...simulationTasks,
  ...adaptiveTasks,
  ...multiArmTasks,
  ...multiplicityTasks,
  ...delayedResponseTasks,
  ...optimalTasks,
  ...analysisTasks,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];

export interface TaskCall {
  name: TaskName;
  input: unknown;
}

/** A refusal travels as data, since an error loses its class between threads. */
export type TaskOutcome = { text: string } | { kind: RefusalKind; faults: Fault[] };
