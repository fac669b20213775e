import { Warnings } from '../common.ts';
import { EndpointSpec } from '../design/endpoints.ts';
import { choice, input, integer, list, nullable, number, optional, output, type Static } from '../fields.ts';
import { Combination, fisherFields, OneSidedAlpha, PER_STAGE } from './combination.ts';
import { Stage } from './stages.ts';

export const FisherBoundsRequest = input(
  'The errors that Fisher’s product test is to spend. Give spent, or looks with a spending family in efficacy. A spending family in futility spends 1 − α under the null, in place of futilityP.',
  { alpha: OneSidedAlpha, ...fisherFields },
  { title: 'FisherBoundsRequest', examples: [{ spent: [0.01, 0.02, 0.025], futilityP: [0.5, 0.6] }] },
);
export type FisherBoundsRequest = Static<typeof FisherBoundsRequest>;

export const FisherBoundsAnswer = output(
  'The bounds of Fisher’s product test.',
  {
    alpha: number('The one-sided type I error.'),
    criticalValues: list(
      'A stage rejects when the product of the p-values so far is at most this.',
      nullable('Null for a stage that cannot reject.', number('A product of p-values.')),
    ),
    futilityP: list(
      'An interim stage that does not reject stops the trial when its own p-value is at least this.',
      nullable('Null for no bound.', number('A p-value.')),
    ),
    spent: list(
      'The chance of rejecting by each stage under the null, ignoring a non-binding bound.',
      number('A chance.'),
    ),
    accepted: list(
      'The chance of ending without rejection by each stage under the null, both bounds obeyed.',
      number('A chance.'),
    ),
    weights: optional(list('If given: the powers of the p-values, with the first as 1.', number('A power.'))),
    localLevel: optional(number('With localLevels: the level that every stage has.')),
    warnings: Warnings,
  },
  { title: 'FisherBounds' },
);
export type FisherBoundsAnswer = Static<typeof FisherBoundsAnswer>;

export const CombinationTestRequest = input(
  'The stages so far of a trial with one hypothesis. An endpoint gives estimates their direction, scale and margin.',
  {
    alpha: OneSidedAlpha,
    sides: optional(
      integer(
        '1 if left out. With 2, for the inverse normal test, alpha and p count both tails. A stage’s own p stays one-sided.',
        { minimum: 1, maximum: 2 },
      ),
    ),
    combination: Combination,
    stages: list('Every stage so far, in order.', Stage, PER_STAGE),
    endpoint: optional(EndpointSpec),
  },
  {
    title: 'CombinationTestRequest',
    examples: [
      {
        combination: { method: 'inverse-normal', weights: [0.6, 0.8] },
        stages: [
          { estimate: 0.3, standardError: 0.2 },
          { estimate: 0.2, standardError: 0.1 },
        ],
      },
    ],
  },
);
export type CombinationTestRequest = Static<typeof CombinationTestRequest>;

export const StageBounds = output(
  'The bounds of one planned stage.',
  {
    stage: integer('Counted from 1.'),
    weight: optional(
      number(
        'For the inverse normal test: scaled so that the squares add up to 1. For a weighted product: the power of its p-value.',
      ),
    ),
    efficacy: nullable(
      'Null for none.',
      number('On the scale of the statistic: a combined z, or a product of p-values.'),
    ),
    futility: nullable(
      'Null for none.',
      number('A combined z, or for Fisher’s test the stage’s own p-value.'),
    ),
  },
  { title: 'StageBounds' },
);
export type StageBounds = Static<typeof StageBounds>;

export const stageFields = {
  p: number('The one-sided p-value of this stage alone.'),
  z: nullable('Null when p is 1.', number('The z value of this stage alone.')),
  statistic: nullable(
    'Null for a combined z after a p of 1.',
    number('The combined z so far, or the product of the p-values.'),
  ),
};

export const StageResult = output('One stage of one test.', stageFields, { title: 'StageResult' });
export type StageResult = Static<typeof StageResult>;

const Decision = choice(
  'stop-futility is also a last stage that does not reject. stop-harm needs sides: 2.',
  ['continue', 'stop-efficacy', 'stop-futility', 'stop-harm'],
);

const limits = {
  lower: number('The lower limit, on the endpoint’s scale.'),
  upper: number('The upper limit.'),
};

export const CombinationTestAnswer = output(
  'The combination test so far.',
  {
    alpha: number('The type I error: one-sided, or of both tails with sides: 2.'),
    decision: Decision,
    p: optional(number('On a stop: the overall p-value by the stagewise ordering; two-sided with sides: 2.')),
    interval: optional(
      output(
        'On a stop, if every stage has an estimate: at the level 1 − 2α, or 1 − α with two sides.',
        limits,
      ),
    ),
    medianUnbiased: optional(
      number('With the interval: the effect that is as likely to be too high as too low.'),
    ),
    conditionalRejection: optional(
      number('While the trial can go on: the chance under the null that it will reject.'),
    ),
    stages: list(
      'Each stage up to the one that ended the trial.',
      output('One stage.', {
        stage: integer('Counted from 1.'),
        ...stageFields,
        decision: Decision,
        repeatedP: optional(
          number(
            'The smallest alpha at which the same family of bounds would reject here; 1 at a stage that cannot. For up to 20 planned stages.',
          ),
        ),
        effect: optional(number('The estimate of this stage alone, on the endpoint’s scale.')),
        repeatedInterval: optional(
          output(
            'At a stage that can reject: at the level 1 − 2α over all stages together, under any adaptation.',
            limits,
          ),
        ),
      }),
    ),
    bounds: list('Every planned stage.', StageBounds),
    warnings: Warnings,
  },
  { title: 'CombinationTest' },
);
export type CombinationTestAnswer = Static<typeof CombinationTestAnswer>;
