import { MAX_LOOKS, Warnings } from '../common.ts';
import { choice, either, input, list, number, optional, output, type Static } from '../fields.ts';
import { MAX_SCENARIOS, stoppingFields } from './probabilities.ts';

const OVERRUN = { minimum: 0, maximum: 1e12 };

export const Method = optional(
  choice(
    'normal (if left out): the normal approximation at the unrounded sizes. exact, for rates: a sum over the binomial outcomes of the design’s own test, at its rounded sizes and the planned control rate.',
    ['normal', 'exact'],
  ),
);

export const CharacteristicsRequest = input(
  'The true effects at which to evaluate a design.',
  {
    effects: optional(
      list(
        'On the endpoint’s scale. If left out, steps of a tenth from the null to 1.5 times the design effect.',
        number('A true effect.', { minimum: -1e12, maximum: 1e12 }),
        { minItems: 1, maxItems: MAX_SCENARIOS },
      ),
    ),
    method: Method,
    overrun: optional(
      either(
        'Subjects who enter before an interim stop takes effect, up to the maximum. In a design without subjects it is in events or information.',
        [
          number('The same at every interim look.', OVERRUN),
          list('One for each interim look.', number('An overrun.', OVERRUN), { maxItems: MAX_LOOKS }),
        ],
      ),
    ),
  },
  { title: 'CharacteristicsRequest', examples: [{ effects: [0, 0.2, 0.4, 0.6], overrun: 10 }] },
);
export type CharacteristicsRequest = Static<typeof CharacteristicsRequest>;

export const Scenario = output(
  'What happens under one true effect, with both bounds obeyed.',
  {
    effect: number('The true effect.'),
    drift: number('The mean of z at the last look.'),
    power: number('The chance of rejecting in the direction of the design effect.'),
    powerAfterDeletion: optional(
      number('With overrun, for up to 20 looks: the same if the overrun is analysed by the deletion method.'),
    ),
    ...stoppingFields,
    harm: optional(
      list('With a harm bound: the chance of first stopping there at each look.', number('A chance.')),
    ),
    expectedEvents: optional(number('Expected events at the stop.')),
    expectedDuration: optional(number('Expected time to the stop; absent if the events would never come.')),
  },
  { title: 'Scenario' },
);
export type Scenario = Static<typeof Scenario>;

export const Characteristics = output(
  'Operating characteristics.',
  { scenarios: list('One entry for each effect.', Scenario), warnings: Warnings },
  { title: 'Characteristics' },
);
export type Characteristics = Static<typeof Characteristics>;
