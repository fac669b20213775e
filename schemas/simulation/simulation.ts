import { either, type Static } from '../fields.ts';
import { GatekeepingSimulation } from './gatekeeping.ts';
import { GraphSimulation } from './graph.ts';
import { GraphPowerSimulation } from './graph-power.ts';
import { MultiArmSimulation } from './multi-arm.ts';
import { PopulationSimulation } from './populations.ts';
import { EnrichmentSimulation, SeamlessSimulation, SurvivalSelectionSimulation } from './selection.ts';
import { TwoArmSimulation } from './two-arm.ts';

const endpoint = { type: 'normal', difference: 0.4, sd: 1 };

export const SimulationRequest = either(
  'A trial to simulate, told apart by type.',
  [
    TwoArmSimulation,
    EnrichmentSimulation,
    SeamlessSimulation,
    MultiArmSimulation,
    SurvivalSelectionSimulation,
    GatekeepingSimulation,
    PopulationSimulation,
    GraphPowerSimulation,
    GraphSimulation,
  ],
  {
    title: 'SimulationRequest',
    examples: [
      {
        type: 'two-arm',
        design: { looks: 3, endpoint },
        truth: { difference: 0.3 },
        replicates: 100_000,
        seed: 1,
      },
      {
        type: 'enrichment',
        design: { sd: 100, perArm: [263, 263], prevalence: 0.5, futilityEstimate: 0 },
        truth: { subgroup: 30, complement: 0 },
      },
      {
        type: 'seamless',
        design: { treatments: 4, sd: 3.5, perArm: [100, 500], futilityEstimate: 0 },
        truth: { effects: [0, 0, 0, 0.8] },
      },
      {
        type: 'multi-arm',
        design: { treatments: 3, looks: 2, endpoint },
        selection: { keep: 1 },
        truth: { effects: [0, 0.2, 0.4] },
      },
      {
        type: 'survival-selection',
        design: { cohortEvents: [300, 300], earlyEvents: 300 },
        truth: { hazardRatios: [0.75, 0.9], correlation: 0.6 },
      },
      {
        type: 'population-selection',
        design: {
          endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.45 },
          subgroups: [
            { name: 'positive', prevalence: 0.4 },
            { name: 'negative', prevalence: 0.6 },
          ],
          populations: [
            { name: 'positive', subgroups: ['positive'] },
            { name: 'everyone', subgroups: ['positive', 'negative'] },
          ],
          stageSizes: [200, 200],
        },
        truth: { effects: [0.2, 0] },
      },
      {
        type: 'graph-power',
        design: { preset: 'holm', hypotheses: [{ name: 'low dose' }, { name: 'high dose' }] },
        truth: { marginalPower: [0.8, 0.9] },
      },
      { type: 'gatekeeping', design: { looks: 4 }, truth: { effect: 0.7, correlation: 0.8 } },
      {
        type: 'graph',
        design: {
          preset: 'holm',
          hypotheses: ['a', 'b'].map((name) => ({ name, design: { looks: 2, endpoint } })),
        },
        truth: { correlation: 0.5 },
      },
    ],
  },
);
export type SimulationRequest = Static<typeof SimulationRequest>;
