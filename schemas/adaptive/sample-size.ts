import { Warnings } from '../common.ts';
import { EndpointSpec } from '../design/endpoints.ts';
import {
  choice,
  defaulted,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  output,
  type Static,
} from '../fields.ts';
import { Combination, OneSidedAlpha, PER_STAGE } from './combination.ts';
import { reestimationFields, SIZE, UNIT } from './reestimation.ts';
import { Stage } from './stages.ts';

const SD = { minimum: 1e-9, maximum: 1e9 };
const RATE = { exclusiveMinimum: 0 };
const SUBJECTS = { minItems: 2, maxItems: 50_000 };

export const Nuisance = input(
  'A new estimate of the variance or the rate, in place of the endpoint’s. Give one of sd, blindedSd, controlRate, blindedRate and blindedCounts. For a ratio of means, a standard deviation is that of the logarithms.',
  {
    sd: optional(
      number('Unblinded: the standard deviation within arms, or on control with treatmentSd.', SD),
    ),
    treatmentSd: optional(number('With sd: the treatment arm’s, if it differs.', SD)),
    blindedSd: optional(number('The standard deviation of all responses as one sample.', SD)),
    controlRate: optional(number('Unblinded: the rate on control.', RATE)),
    blindedRate: optional(number('The rate in both arms together.', RATE)),
    dispersion: optional(
      number('For counts, with either rate: the new dispersion.', { minimum: 0, maximum: 1000 }),
    ),
    blindedCounts: optional(
      input(
        'For counts: every subject so far, without arms. The rate and the dispersion are fitted to them.',
        {
          response: list(
            'Each subject’s events.',
            integer('A count.', { minimum: 0, maximum: 100_000 }),
            SUBJECTS,
          ),
          exposure: list('The time for which each was followed.', number('A time.', SD), SUBJECTS),
        },
      ),
    ),
  },
  { title: 'Nuisance' },
);
export type Nuisance = Static<typeof Nuisance>;

export const SampleSizeRequest = input(
  'An interim analysis. Give nextStageSize for its conditional power, or targetPower or another rule for a size. The nuisance rule can do without combination and stages, and then gives all that remains as one stage.',
  {
    alpha: OneSidedAlpha,
    combination: optional(Combination),
    stages: optional(list('Every stage so far, in order.', Stage, PER_STAGE)),
    endpoint: EndpointSpec,
    nextStageSize: optional(number(`The size whose conditional power is wanted. ${UNIT}`, SIZE)),
    ...reestimationFields,
    plannedSize: optional(
      number(`The whole trial as planned, for promising-zone, effect-ratio and nuisance. ${UNIT}`, SIZE),
    ),
    plannedPower: defaulted(
      number('For nuisance: the power for which plannedSize was found.', { minimum: 0.6, maximum: 0.999999 }),
      0.9,
    ),
    usedSize: optional(number(`The size so far, if the stages do not give theirs. ${UNIT}`, SIZE)),
    nuisance: optional(Nuisance),
    obeyFutility: optional(
      flag(
        'Whether conditional power, and so the size, counts a non-binding futility bound at later stages. False if left out.',
      ),
    ),
  },
  {
    title: 'SampleSizeRequest',
    examples: [
      {
        combination: { method: 'fisher' },
        stages: [{ p: 0.0629 }],
        endpoint: { type: 'binary', controlRate: 0.25, treatmentRate: 0.21 },
        targetPower: 0.8,
        maxStageSize: 4000,
      },
    ],
  },
);
export type SampleSizeRequest = Static<typeof SampleSizeRequest>;

const conditionalPower = optional(
  number('With stages: the chance of rejecting at any remaining stage, under the assumed effect.'),
);

export const SampleSizeAnswer = output(
  'The next stage. Sizes are in subjects over all arms, events for survival, or information for a canonical endpoint.',
  {
    nextStageSize: number('Unrounded.'),
    conditionalPower,
    conditionalRejection: optional(
      number('With stages: the same chance under the null. No size changes it.'),
    ),
    remainingSize: number('All remaining stages, the later ones in their planned proportion to the next.'),
    totalSize: optional(number('With the size so far, if that is known.')),
    rounded: optional(
      output('The next stage in whole numbers: up, unless that would pass a cap.', {
        nextStageSize: integer('Subjects in all arms, or events.'),
        control: optional(integer('Subjects on control.')),
        treatment: optional(integer('Subjects on treatment.')),
        conditionalPower,
      }),
    ),
    zone: optional(choice('For promising-zone.', ['unfavourable', 'promising', 'favourable'])),
    plannedConditionalPower: optional(
      number('With stages and plannedSize: the conditional power if nothing changes.'),
    ),
    assumed: output('What the answer takes to be true.', {
      effect: number('On the endpoint’s scale.'),
      sd: optional(number('For a normal endpoint.')),
      treatmentSd: optional(number('If it differs.')),
      controlRate: optional(number('For a binary endpoint, or counts.')),
      dispersion: optional(number('For counts.')),
    }),
    warnings: Warnings,
  },
  { title: 'SampleSize' },
);
export type SampleSizeAnswer = Static<typeof SampleSizeAnswer>;
