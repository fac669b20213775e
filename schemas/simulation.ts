import { either, type Static } from './fields.ts';
import { TwoArmSimulation } from './simulation-two-arm.ts';

export const SimulationRequest = either('A trial to simulate, told apart by type.', [TwoArmSimulation], {
  title: 'SimulationRequest',
  examples: [
    {
      type: 'two-arm',
      design: { looks: 3, endpoint: { type: 'normal', difference: 0.4, sd: 1 } },
      truth: { difference: 0.3 },
      replicates: 100_000,
      seed: 1,
    },
  ],
});
export type SimulationRequest = Static<typeof SimulationRequest>;
