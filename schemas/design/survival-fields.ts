// What a survival endpoint can state beyond one hazard ratio and piecewise exponential times.
import { choice, either, flag, input, list, number, optional, type Static, text } from '../fields.ts';

const TIME = { minimum: 1e-9, maximum: 1e9 };
const NOT_NEGATIVE = { minimum: 0, maximum: 1e9 };
const RATIO = { minimum: 0.001, maximum: 1000 };
const EXPONENT = { minimum: 0, maximum: 5 };

const NAME = 'The test.';

const exponents = {
  rho: number('The power of S, the pooled survival curve. It weighs early events.', EXPONENT),
  gamma: number('The power of 1 − S. It weighs late events.', EXPONENT),
};

const margin = optional(
  number(
    'For non-inferiority: how far the treatment may fall short of control, on the scale of the difference. The null is then a difference of minus this.',
    NOT_NEGATIVE,
  ),
);

export const MAX_COMBO_WEIGHTS = 5;

export const SurvivalTest = either(
  'How the arms are compared; the log-rank test if left out.',
  [
    input('The log-rank test.', { name: choice(NAME, ['log-rank']) }),
    input('The log-rank test with the weights Sᵖ (1 − S)ᵞ.', {
      name: choice(NAME, ['fleming-harrington']),
      ...exponents,
    }),
    input('The modestly weighted log-rank test, with the weights 1 / max(S, S(delay)).', {
      name: choice(NAME, ['magirr-burman']),
      delay: number('The time since entry after which the weights stop rising.', TIME),
    }),
    input('The largest z of several Fleming-Harrington tests.', {
      name: choice(NAME, ['max-combo']),
      weights: list(
        'The tests. The information and the estimate are those of the first.',
        input('One test.', {
          ...exponents,
          finalOnly: optional(flag('Whether it is left out at the interim looks.')),
        }),
        { minItems: 2, maxItems: MAX_COMBO_WEIGHTS },
      ),
    }),
    input('The difference in restricted mean survival time.', {
      name: choice(NAME, ['rmst']),
      time: number('The time since entry to which the means are restricted.', TIME),
      margin,
    }),
    input('The difference in Kaplan-Meier survival at one time.', {
      name: choice(NAME, ['milestone']),
      time: number('The time since entry at which survival is compared.', TIME),
      margin,
    }),
  ],
  { title: 'SurvivalTest' },
);
export type SurvivalTest = Static<typeof SurvivalTest>;

const lost = {
  share: number('The share who would be lost by then if nobody had the event.', {
    minimum: 0,
    exclusiveMaximum: 1,
  }),
  time: number('Time since entry.', TIME),
};

/** The ways to state the control arm, its effect and its dropout that an endpoint and its strata share. */
export const hazardFields = {
  hazardRatios: optional(
    list(
      'A hazard ratio that changes, from time 0, in place of hazardRatio. The last runs on for ever.',
      input('One piece.', {
        from: number('Time since entry at which it starts.', NOT_NEGATIVE),
        ratio: number('Treatment over control.', RATIO),
      }),
      { minItems: 1, maxItems: 100 },
    ),
  ),
  controlWeibull: optional(
    input('A Weibull time on control.', {
      shape: number('Above 1 the hazard rises with time.', { minimum: 0.2, maximum: 10 }),
      median: number('Its median.', TIME),
    }),
  ),
  controlSurvival: optional(
    list(
      'Survival on control at landmarks. The hazard is constant between them, and the last runs on.',
      input('One landmark.', {
        time: number('Time since entry.', TIME),
        survival: number('The share without the event by then.', { exclusiveMinimum: 0, maximum: 1 }),
      }),
      { minItems: 1, maxItems: 100 },
    ),
  ),
  cureRate: optional(
    number(
      'The share of the control arm that never has the event. The control’s distribution is then that of the rest, and hazard ratios apply to the whole arm.',
      { minimum: 0, maximum: 0.999 },
    ),
  ),
  dropout: optional(input('Loss to follow-up as a share, in place of dropoutHazard.', lost)),
  treatmentDropoutHazard: optional(
    number('The rate of loss on treatment, where it differs from dropoutHazard.', NOT_NEGATIVE),
  ),
  treatmentDropout: optional(input('The same as a share, in place of treatmentDropoutHazard.', lost)),
};

export const stratumFields = {
  name: optional(text('A label.', { minLength: 1, maxLength: 60 })),
  share: number('Its share of the subjects. The shares sum to 1.', { minimum: 0.001, maximum: 1 }),
};

export const studyFields = {
  maxFollowUp: optional(number('The longest that any one subject is followed.', TIME)),
  studyDuration: optional(
    number('Time from the first entry to the last look, in place of followUp. lookTimes sets it.', TIME),
  ),
  test: optional(SurvivalTest),
};
