import { Refusal } from '../src/refusal.ts';
import { finiteJson } from './finite-json.ts';
import { type TaskCall, type TaskOutcome, tasks } from './tasks.ts';

export default async function runTask({ name, input }: TaskCall): Promise<TaskOutcome> {
  try {
    const result = await (tasks[name] as (input: unknown) => unknown)(input);
    return { text: typeof result === 'string' ? result : finiteJson(result) };
  } catch (error) {
    if (error instanceof Refusal) return { kind: error.kind, faults: error.faults };
    throw error;
  }
}
