import { priorFields, SIGNED } from '../analysis/analysis-request.ts';
import { Warnings } from '../common.ts';
import { either, input, list, number, optional, output, type Static } from '../fields.ts';
import { DesignRequest } from './design-request.ts';

const POINTS = { minItems: 1, maxItems: 500 };

export const Prior = either(
  'What is believed of the true effect.',
  [
    input('A normal prior.', priorFields),
    input('A discrete prior.', {
      effects: list('The possible effects, on the endpoint’s scale.', number('An effect.', SIGNED), POINTS),
      weights: list(
        'One for each effect. They are divided by their sum.',
        number('A weight.', { minimum: 0, maximum: 1e12 }),
        POINTS,
      ),
    }),
  ],
  { title: 'Prior' },
);
export type Prior = Static<typeof Prior>;

export const AssuranceRequest = input(
  'A prior for the effect, and perhaps the assurance wanted.',
  {
    prior: Prior,
    target: optional(
      number('Asks for the size that gives this assurance.', { exclusiveMinimum: 0, exclusiveMaximum: 1 }),
    ),
  },
  { title: 'AssuranceRequest', examples: [{ prior: { mean: 0.4, sd: 0.2 } }] },
);
export type AssuranceRequest = Static<typeof AssuranceRequest>;

export const Assurance = output(
  'The chance of success before the trial, with every bound obeyed.',
  {
    assurance: number('The power averaged over the prior.'),
    priorChanceOfBenefit: number(
      'The prior chance that the null is false in the direction tested. A very large trial has this assurance.',
    ),
    efficacy: list(
      'The chance of first stopping for efficacy at each look; both tails with two sides.',
      number('A chance.'),
    ),
    futility: list('The chance of first stopping for futility at each look.', number('A chance.')),
    expectedInformation: number('Expected information at the stop, averaged over the prior.'),
    expectedSampleSize: optional(number('The same in subjects.')),
    expectedEvents: optional(number('The same in events.')),
    required: optional(
      output('With target: the design with the same looks and families that has that assurance.', {
        information: number('At the last look.'),
        sampleSize: optional(number('Subjects in all arms at the last look, unrounded.')),
        events: optional(number('Events at the last look, unrounded.')),
        power: number('At the design effect.'),
        request: DesignRequest,
      }),
    ),
    warnings: Warnings,
  },
  { title: 'Assurance' },
);
export type Assurance = Static<typeof Assurance>;
