// From a request to the one form that is hashed and sent to the workers.
import type { SequentialDesign } from '../../schemas/design.ts';
import type { SimulationRequest } from '../../schemas/simulation.ts';
import { invalid } from '../numerics/refusal.ts';
import { simulatedDesign } from './simulated-design.ts';
import type { Simulator } from './simulator.ts';
import { type TwoArmModel, TwoArmSimulator } from './two-arm.ts';

/** What is simulated, apart from the truth. */
type Model = TwoArmModel;

type Truth = NonNullable<SimulationRequest['truth']>;

/** Plain data that holds all that a chunk needs. */
export interface SimulationSpec {
  model: Model;
  truths: Truth[];
  /** Whether the truths came as a list of scenarios. */
  listed: boolean;
  replicates: number;
  seed: number;
}

export function specOf(request: SimulationRequest, stored?: SequentialDesign): SimulationSpec {
  const { truth, scenarios, replicates, seed, ...rest } = request;
  if (truth && scenarios) throw invalid('/scenarios', 'Both truth and scenarios were given. Give one.');
  const model = { ...rest, design: simulatedDesign(rest.design, stored) };
  return { model, truths: scenarios ?? [truth ?? {}], listed: scenarios !== undefined, replicates, seed };
}

export function simulatorOf({ model, truths }: SimulationSpec, scenario: number): Simulator {
  return new TwoArmSimulator(model, truths[scenario]);
}
