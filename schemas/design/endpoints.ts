import type { TUnsafe } from 'typebox';
import { choice, defaulted, either, input, list, number, optional, type Static } from '../fields.ts';
import {
  allocationRatio,
  armsField,
  equivalence,
  NOT_NEGATIVE,
  POSITIVE,
  RATE,
  RATIO,
  TYPE,
} from './endpoint-fields.ts';
import { CanonicalEndpoint, MeanRatioEndpoint, NormalEndpoint } from './normal-endpoints.ts';
import { hazardFields, stratumFields, studyFields } from './survival-fields.ts';

export type { Margins } from './endpoint-fields.ts';
export type { CanonicalEndpoint, MeanRatioEndpoint, NormalEndpoint };

export const BinaryEndpoint = input(
  'Two rates, or one against a fixed reference.',
  {
    type: choice(TYPE, ['binary']),
    controlRate: number('The rate on control.', RATE),
    treatmentRate: number('The rate on treatment. Benefit lies on this side of the null.', RATE),
    scale: defaulted(
      choice('How treatment is compared with control.', ['difference', 'risk-ratio', 'odds-ratio']),
      'difference',
    ),
    test: defaulted(choice('Score (Farrington and Manning) or Wald.', ['score', 'wald']), 'score'),
    arms: optional(armsField()),
    allocationRatio,
    nullEffect: optional(
      number('The effect under the null: a non-inferiority margin. 0, or 1 for a ratio, if left out.', {
        exclusiveMinimum: -1,
        maximum: 1000,
      }),
    ),
    equivalence,
  },
  { title: 'BinaryEndpoint' },
);
export type BinaryEndpoint = Static<typeof BinaryEndpoint>;

const survivalMethod = (description: string): TUnsafe<SurvivalMethod> =>
  choice(description, SURVIVAL_METHODS);
const SURVIVAL_METHODS = ['schoenfeld', 'freedman', 'lachin-foulkes', 'hsieh-freedman', 'score'] as const;
export type SurvivalMethod = (typeof SURVIVAL_METHODS)[number];

export const SurvivalEndpoint = input(
  'Time to an event. Control hazards and accrual add subjects and dates; use one unit of time throughout.',
  {
    type: choice(TYPE, ['survival']),
    hazardRatio: number('Treatment over control. Benefit lies on this side of nullEffect.', RATIO),
    method: defaulted(
      survivalMethod(
        'The formula for the events; score is the mean and variance of the test statistic itself.',
      ),
      'schoenfeld',
    ),
    controlMedian: optional(number('The median of an exponential time on control.', POSITIVE)),
    controlHazards: optional(
      list(
        'Piecewise constant hazards on control, from time 0. The last runs on for ever.',
        input('One piece.', {
          from: number('Time since entry at which it starts.', NOT_NEGATIVE),
          rate: number('Events for each subject and unit of time.', NOT_NEGATIVE),
        }),
        { minItems: 1, maxItems: 100 },
      ),
    ),
    dropoutHazard: defaulted(number('The rate of loss to follow-up in both arms.', NOT_NEGATIVE), 0),
    accrual: optional(
      list(
        'Periods of recruitment, in order.',
        input('One period.', {
          duration: optional(
            number('Its length. Leave it out of the last period to solve for the accrual time.', POSITIVE),
          ),
          rate: number('Subjects in both arms for each unit of time.', NOT_NEGATIVE),
        }),
        { minItems: 1, maxItems: 100 },
      ),
    ),
    followUp: optional(
      number(
        'Time from the end of accrual to the last look. With it the rates are scaled to fit; without it they stand and the end is solved for.',
        NOT_NEGATIVE,
      ),
    ),
    arms: optional(armsField()),
    allocationRatio,
    nullEffect: defaulted(number('The hazard ratio under the null: a non-inferiority margin.', RATIO), 1),
    equivalence,
  },
  { title: 'SurvivalEndpoint' },
);

const { hazardRatio, controlMedian, controlHazards } = SurvivalEndpoint.properties;

export const SurvivalStratum = input(
  'One stratum. What it does not restate is the endpoint’s.',
  {
    ...stratumFields,
    hazardRatio: optional(hazardRatio),
    controlMedian,
    controlHazards,
    dropoutHazard: optional(number('The rate of loss to follow-up.', NOT_NEGATIVE)),
    ...hazardFields,
  },
  { title: 'SurvivalStratum' },
);
export type SurvivalStratum = Static<typeof SurvivalStratum>;

/** A variant of its own, so that callers of the plain form can rely on its hazardRatio and its default method. */
export const GeneralSurvivalEndpoint = input(
  'Time to an event, with a hazard ratio that changes, strata, other distributions or another test.',
  {
    ...SurvivalEndpoint.properties,
    hazardRatio: optional(hazardRatio),
    method: optional(
      survivalMethod(
        'How power is found; score if left out. The others need one hazard ratio and the log-rank test.',
      ),
    ),
    ...hazardFields,
    strata: optional(
      list('Strata with their own hazards. The test is stratified.', SurvivalStratum, {
        minItems: 1,
        maxItems: 20,
      }),
    ),
    ...studyFields,
  },
  { title: 'GeneralSurvivalEndpoint' },
);
export type SurvivalEndpoint = Static<typeof GeneralSurvivalEndpoint>;

export const CountEndpoint = input(
  'Negative binomial counts. Give exposure, or accrual and followUp, or both; use one unit of time throughout.',
  {
    type: choice(TYPE, ['count']),
    controlRate: number('Events for each subject and unit of time on control.', POSITIVE),
    rateRatio: number('Treatment over control. Benefit lies on this side of nullEffect.', RATIO),
    dispersion: defaulted(
      number('φ in the variance μ + φμ²; 0 is Poisson.', { minimum: 0, maximum: 1000 }),
      0,
    ),
    exposure: optional(
      number(
        'The time for which each subject is followed. Without it, all are followed to the study’s end.',
        POSITIVE,
      ),
    ),
    dropoutHazard: SurvivalEndpoint.properties.dropoutHazard,
    accrual: SurvivalEndpoint.properties.accrual,
    followUp: optional(
      number(
        'Time from the end of accrual to the last look; exposure if left out. With it the rates are scaled to fit; with neither they stand and the end is solved for.',
        NOT_NEGATIVE,
      ),
    ),
    arms: defaulted(armsField(), 2),
    allocationRatio,
    nullEffect: defaulted(number('The rate ratio under the null: a non-inferiority margin.', RATIO), 1),
    equivalence,
  },
  { title: 'CountEndpoint' },
);
export type CountEndpoint = Static<typeof CountEndpoint>;

export const EndpointSpec = either(
  'What is measured, and the effect that the trial is to detect.',
  [
    CanonicalEndpoint,
    NormalEndpoint,
    MeanRatioEndpoint,
    BinaryEndpoint,
    CountEndpoint,
    SurvivalEndpoint,
    GeneralSurvivalEndpoint,
  ],
  { title: 'Endpoint' },
);
export type EndpointSpec = Static<typeof EndpointSpec>;
