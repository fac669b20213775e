import { MAX_LOOKS, Warnings } from '../common.ts';
import { Final, issuerFields } from '../design/boundaries.ts';
import { MAX_SCENARIOS } from '../design/probabilities.ts';
import {
  choice,
  defaulted,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
} from '../fields.ts';
import { exactLookFields } from './design.ts';
import { MAX_EXACT_SIZE } from './request.ts';

const MOST = 1.5 * MAX_EXACT_SIZE;
const LOOKS = { minItems: 1, maxItems: MAX_LOOKS };

const sizeFields = {
  sampleSize: optional(integer('Subjects with an outcome so far.', { minimum: 1, maximum: MOST })),
  events: optional(integer('Cases in both arms so far, for a case split.', { minimum: 1, maximum: MOST })),
};

export const ExactBoundariesRequest = input(
  'Every look so far, in order. It carries no outcome data.',
  {
    looks: list('The looks, from the first.', input('One look as it really fell.', sizeFields), LOOKS),
    final: Final,
  },
  { title: 'ExactBoundariesRequest', examples: [{ looks: [{ sampleSize: 14 }] }] },
);
export type ExactBoundariesRequest = Static<typeof ExactBoundariesRequest>;

const monitoredFields = { ...exactLookFields, final: flag('Whether it ends the trial.') };

const attainedFields = {
  attainedAlpha: number('The chance of rejecting by the last look sent under the null, both bounds obeyed.'),
  attainedPower: number('The same under the design effect.'),
  warnings: Warnings,
};

export const ExactBoundaries = output(
  'The bounds at the sizes observed.',
  {
    ...issuerFields,
    looks: list('One entry for each look sent.', output('One look.', monitoredFields)),
    ...attainedFields,
  },
  { title: 'ExactBoundaries' },
);
export type ExactBoundaries = Static<typeof ExactBoundaries>;

const COUNT = 'Subjects with the event so far, or the cases on treatment.';

export const ExactAnalysisRequest = input(
  'Every look so far with its count.',
  {
    looks: list(
      'The looks, from the first.',
      input('One look.', { ...sizeFields, count: integer(COUNT, { minimum: 0, maximum: MOST }) }),
      LOOKS,
    ),
    final: Final,
    obeyFutility: defaulted(flag('Whether conditional power counts a non-binding futility bound.'), false),
  },
  {
    title: 'ExactAnalysisRequest',
    examples: [
      {
        looks: [
          { sampleSize: 13, count: 5 },
          { sampleSize: 43, count: 15 },
        ],
      },
    ],
  },
);
export type ExactAnalysisRequest = Static<typeof ExactAnalysisRequest>;

const DECISIONS = ['continue', 'stop-efficacy', 'stop-futility'] as const;

const estimateFields = <Value extends ReturnType<typeof number> | ReturnType<typeof finiteEffect>>(
  value: (description: string) => Value,
): Record<'mle' | 'lower' | 'upper' | 'medianUnbiased', Value> => ({
  mle: value('The unadjusted estimate.'),
  lower: value('The lower confidence limit.'),
  upper: value('The upper confidence limit.'),
  medianUnbiased: value(
    'The value at which this outcome is the median, with half of its own chance on each side.',
  ),
});

function finiteEffect(description: string): ReturnType<typeof nullable<ReturnType<typeof number>>> {
  return nullable(`${description} Null if it is infinite.`, number('An effect.'));
}

export const ExactAnalysis = output(
  'The decision at the latest look, and inference on a stop.',
  {
    decision: choice('That of the last look.', DECISIONS),
    looks: list(
      'One entry for each look sent.',
      output('One look.', {
        ...monitoredFields,
        count: integer(COUNT),
        p: number('The nominal one-sided p-value.'),
        effect: finiteEffect('The estimate.'),
        decision: choice('What the bounds say.', DECISIONS),
      }),
    ),
    conditionalPower: optional(
      output('The chance of rejecting at one of the remaining planned looks.', {
        design: number('If the design effect is true.'),
        trend: number('If the estimate so far is true.'),
        null: number('If the null is true.'),
      }),
    ),
    inference: optional(
      output('By the stagewise ordering, on the endpoint’s scale. The interval covers at least its level.', {
        p: number('One-sided.'),
        level: number('The interval’s: 1 − 2α.'),
        ...estimateFields(finiteEffect),
        rate: output('The same for the rate itself, or for the share of the cases on treatment.', {
          ...estimateFields(number),
          unbiased: number('The unbiased estimate of least variance.'),
        }),
      }),
    ),
    ...attainedFields,
  },
  { title: 'ExactAnalysis' },
);
export type ExactAnalysis = Static<typeof ExactAnalysis>;

export const ExactCharacteristicsRequest = input(
  'The true effects at which to evaluate an exact design.',
  {
    effects: optional(
      list(
        'On the endpoint’s scale. If left out, steps of a tenth from the null to 1.5 times the design effect.',
        number('A true effect.', { minimum: -1000, maximum: 1 }),
        { minItems: 1, maxItems: MAX_SCENARIOS },
      ),
    ),
    method: optional(choice('These figures are always exact.', ['exact'])),
  },
  { title: 'ExactCharacteristicsRequest', examples: [{ effects: [0, 0.1, 0.2] }] },
);
export type ExactCharacteristicsRequest = Static<typeof ExactCharacteristicsRequest>;

export const ExactCharacteristics = output(
  'Operating characteristics, as sums over the binomial outcomes.',
  {
    scenarios: list(
      'One entry for each effect.',
      output('What happens under one true effect, with both bounds obeyed.', {
        effect: number('The true effect.'),
        rate: number('The true rate, or the share of the cases on treatment.'),
        power: number('The chance of rejecting.'),
        efficacy: list('The chance of stopping for efficacy.', number('At one look.')),
        futility: list('The chance of stopping without rejecting.', number('At one look.')),
        expectedSampleSize: optional(number('Expected subjects at the stop.')),
        expectedEvents: optional(number('Expected cases at the stop.')),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'ExactCharacteristics' },
);
export type ExactCharacteristics = Static<typeof ExactCharacteristics>;
