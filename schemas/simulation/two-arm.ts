import { reestimationFields } from '../adaptive/reestimation.ts';
import { MAX_LOOKS } from '../common.ts';
import { GeneralSurvivalEndpoint, SurvivalEndpoint } from '../design/endpoints.ts';
import { choice, defaulted, flag, input, integer, list, number, optional, type Static } from '../fields.ts';
import { DesignOrId, POSITIVE, RATIO, runFields, SIGNED, TYPE } from './fields.ts';

const RATE = { minimum: 1e-9, maximum: 1 - 1e-9 };
const NOT_NEGATIVE = { minimum: 0, maximum: 1e9 };
const SIZE = { minimum: 1e-20, maximum: 1e20 };
const UNIT = 'Subjects in all arms, events for survival, or information for a canonical endpoint.';

const general = GeneralSurvivalEndpoint.properties;

export const TwoArmTruth = input(
  'What is true, in the fields of the design’s endpoint. A field left out is as the design assumes.',
  {
    effect: optional(
      number(
        'Any endpoint: on its own scale, in place of theta, difference, ratio, treatmentRate, rateRatio or hazardRatio.',
        SIGNED,
      ),
    ),
    theta: optional(number('Canonical: the effect.', SIGNED)),
    difference: optional(number('Normal: treatment minus control.', SIGNED)),
    sd: optional(number('Normal: the standard deviation of one response.', POSITIVE)),
    treatmentSd: optional(
      number('Normal: the treatment arm’s. If left out, it keeps the design’s ratio to sd.', POSITIVE),
    ),
    ratio: optional(number('A ratio of means: treatment over control.', RATIO)),
    cv: optional(number('A ratio of means: the coefficient of variation.', { minimum: 1e-6, maximum: 10 })),
    rateRatio: optional(number('Counts: treatment over control.', RATIO)),
    dispersion: optional(number('Counts: φ in the variance μ + φμ².', { minimum: 0, maximum: 1000 })),
    controlRate: optional(number('Binary and counts: the rate on control.', POSITIVE)),
    treatmentRate: optional(number('Binary: the rate on treatment.', RATE)),
    hazardRatio: optional(number('Survival: treatment over control.', RATIO)),
    effectDelay: optional(
      number('Survival: the time since entry before which the hazard ratio is 1.', NOT_NEGATIVE),
    ),
    hazardRatios: optional(
      list(
        'Survival: a hazard ratio that changes, from time 0, in place of hazardRatio. The last runs on for ever.',
        input('One piece.', {
          from: number('Time since entry at which it starts.', NOT_NEGATIVE),
          ratio: number('Treatment over control.', RATIO),
        }),
        { minItems: 1, maxItems: 100 },
      ),
    ),
    controlMedian: SurvivalEndpoint.properties.controlMedian,
    controlHazards: SurvivalEndpoint.properties.controlHazards,
    controlWeibull: general.controlWeibull,
    controlSurvival: general.controlSurvival,
    cureRate: general.cureRate,
    dropout: general.dropout,
    treatmentDropoutHazard: general.treatmentDropoutHazard,
    treatmentDropout: general.treatmentDropout,
    strata: general.strata,
    dropoutHazard: optional(
      number('Survival and counts: the rate of loss to follow-up in both arms.', NOT_NEGATIVE),
    ),
    accrual: optional(
      list(
        'Survival: periods of recruitment, in order. The rates stand as given.',
        input('One period.', {
          duration: optional(
            number(
              'Its length. Left out of the last, that runs until the design’s subjects are in.',
              POSITIVE,
            ),
          ),
          rate: number('Subjects in both arms for each unit of time.', NOT_NEGATIVE),
        }),
        { minItems: 1, maxItems: 100 },
      ),
    ),
  },
  { title: 'TwoArmTruth' },
);
export type TwoArmTruth = Static<typeof TwoArmTruth>;

export const SimulatedReestimation = input(
  'The rule that sets the size of the next stage. It needs a cap: maxStageSize, maxTotalSize or finalLook.size.',
  {
    ...reestimationFields,
    blinded: optional(flag('For nuisance: whether the variance or rate is taken from both arms as one.')),
    ignoreSign: optional(
      flag(
        'For effect-ratio: square a negative estimate like a positive one, as Kelly and others (2005) do. Otherwise it asks for the cap.',
      ),
    ),
    atLooks: optional(
      list(
        'The interim looks at which it is applied; all if left out. Later stages keep their planned proportions.',
        integer('A look, counted from 1.', { minimum: 1, maximum: MAX_LOOKS }),
        { minItems: 1, maxItems: MAX_LOOKS },
      ),
    ),
  },
  { title: 'SimulatedReestimation' },
);
export type SimulatedReestimation = Static<typeof SimulatedReestimation>;

const FinalLook = input('What else makes a look the final one, which spends all remaining α.', {
  look: optional(
    integer(
      'With observed information time: go on past the planned looks, at most to this one, until the maximum information is reached.',
      { minimum: 1, maximum: MAX_LOOKS },
    ),
  ),
  size: optional(number(`With reestimation: cut a stage short at this total, and end there. ${UNIT}`, SIZE)),
  whenEnough: optional(flag('With reestimation: end at a look where the rule asks for no more.')),
});

export const TwoArmSimulation = input(
  'A trial of one treatment against control.',
  {
    type: defaulted(choice(TYPE, ['two-arm']), 'two-arm'),
    design: DesignOrId,
    analysis: defaulted(
      choice(
        'group-sequential tests all the data so far. The others combine the stages, and stop under the null with the design’s chances. weighted-fisher raises each p-value to the root of its stage’s planned size.',
        ['group-sequential', 'inverse-normal', 'fisher', 'weighted-fisher'],
      ),
      'group-sequential',
    ),
    statistic: defaulted(
      choice(
        'design: the endpoint’s test, in which z knows the true variance. For a normal endpoint also estimated-variance, a z test with the sample’s variances, and whitehead, the score test of the standardised difference.',
        ['design', 'estimated-variance', 'whitehead'],
      ),
      'design',
    ),
    informationTime: defaulted(
      choice(
        'planned: bounds for the planned sizes. observed: bounds solved in each trial at the information estimated from its data. slud-wei: the same, but each look spends its planned error.',
        ['planned', 'observed', 'slud-wei'],
      ),
      'planned',
    ),
    sizes: optional(
      list(
        'Where the looks fall, if not at the design’s rounded sizes.',
        number(`Cumulative. ${UNIT}`, SIZE),
        {
          minItems: 1,
          maxItems: MAX_LOOKS,
        },
      ),
    ),
    reestimation: optional(SimulatedReestimation),
    finalLook: defaulted(FinalLook, {}),
    ...runFields(TwoArmTruth),
  },
  { title: 'TwoArmSimulation' },
);
export type TwoArmSimulation = Static<typeof TwoArmSimulation>;
