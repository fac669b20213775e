import { MAX_LOOKS, Sides } from '../common.ts';
import { defaulted, input, list, nullable, number, optional, output, type Static } from '../fields.ts';

export const MAX_SCENARIOS = 201;

const PER_LOOK = { minItems: 1, maxItems: MAX_LOOKS };
const Z = nullable('Null for no bound at that look.', number('A z value.', { minimum: -100, maximum: 100 }));

export const ProbabilitiesRequest = input(
  'Any bounds, and the effects at which to evaluate them.',
  {
    information: list(
      'Increasing information at each look.',
      number('Information.', { minimum: 1e-20, maximum: 1e20 }),
      PER_LOOK,
    ),
    efficacy: list('The efficacy bound at each look; with two sides, on |z|.', Z, PER_LOOK),
    futility: optional(
      list('The futility bound at each look; with two sides, the inner wedge.', Z, PER_LOOK),
    ),
    sides: Sides,
    theta: defaulted(
      list('True effects: z has mean θ √information.', number('θ.', { minimum: -1e12, maximum: 1e12 }), {
        minItems: 1,
        maxItems: MAX_SCENARIOS,
      }),
      [0],
    ),
    sampleSize: optional(
      list('Subjects at each look.', number('Subjects.', { exclusiveMinimum: 0, maximum: 1e12 }), PER_LOOK),
    ),
  },
  {
    title: 'ProbabilitiesRequest',
    examples: [
      { information: [10, 20, 30], efficacy: [2.5, 2, 1.5], futility: [0, 0.75, 1.5], theta: [0, 0.5] },
    ],
  },
);
export type ProbabilitiesRequest = Static<typeof ProbabilitiesRequest>;

export const stoppingFields = {
  efficacy: list(
    'The chance of first stopping for efficacy at each look; both tails with two sides.',
    number('A chance.'),
  ),
  futility: list('The chance of first stopping for futility at each look.', number('A chance.')),
  reject: number('The sum of efficacy.'),
  expectedInformation: number('Expected information at the stop.'),
  expectedSampleSize: optional(number('Expected subjects at the stop.')),
};

export const Probabilities = output(
  'Crossing probabilities.',
  {
    scenarios: list(
      'One entry for each θ.',
      output('What happens under one θ.', { theta: number('The true effect.'), ...stoppingFields }),
    ),
  },
  { title: 'Probabilities' },
);
export type Probabilities = Static<typeof Probabilities>;
