// The table of tasks that the pool can run: plain data in, plain data or text out.

import type { Fault, RefusalKind } from '../src/refusal.ts';
import { adaptiveTasks } from './tasks/adaptive.ts';
import { adaptiveViewTasks } from './tasks/adaptive-views.ts';
import { designTasks } from './tasks/designs.ts';
import { findingTasks } from './tasks/finding.ts';
import { multiplicityTasks } from './tasks/multiplicity.ts';
import { simulationTasks } from './tasks/simulations.ts';
import { trialTasks } from './tasks/trials.ts';
import { viewTasks } from './tasks/views.ts';

export const tasks = {
  ...designTasks,
  ...trialTasks,
  ...viewTasks,
  ...findingTasks,
  ...simulationTasks,
  ...adaptiveTasks,
  ...adaptiveViewTasks,
  ...multiplicityTasks,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];

export interface TaskCall {
  name: TaskName;
  input: unknown;
}

/** A refusal travels as data, since an error loses its class between threads. */
export type TaskOutcome = { text: string } | { kind: RefusalKind; faults: Fault[] };
