import { Warnings } from '../common.ts';
import { defaulted, input, number, optional, output, type Static } from '../fields.ts';
import { Criterion } from './optimal.ts';

export const EfficiencyRequest = input(
  'The expected size by which to judge a design.',
  { minimize: defaulted(Criterion, {}) },
  { title: 'EfficiencyRequest', examples: [{ minimize: { type: 'weighted', effects: [0, 1] } }] },
);
export type EfficiencyRequest = Static<typeof EfficiencyRequest>;

export const ExpectedSize = output(
  'One test’s expected size by the criterion, with both bounds obeyed.',
  {
    objective: number('As a share of the fixed design’s information.'),
    information: number('As information.'),
    sampleSize: optional(number('As subjects, in a design that is sized in subjects.')),
    events: optional(number('As events, in a design that is sized in events.')),
  },
  { title: 'ExpectedSize' },
);
export type ExpectedSize = Static<typeof ExpectedSize>;

export const Efficiency = output(
  'A design beside the best of all tests with its looks, maximum size, α and power.',
  {
    minimize: Criterion,
    alpha: number('The type I error allowed to both.'),
    power: number('The power of both.'),
    inflationFactor: number('The maximum size of both, over a fixed design’s.'),
    design: ExpectedSize,
    optimum: ExpectedSize,
    excess: number('The design’s expected size over the optimum’s, less 1: 0.02 is 2% more.'),
    warnings: Warnings,
  },
  { title: 'Efficiency' },
);
export type Efficiency = Static<typeof Efficiency>;
