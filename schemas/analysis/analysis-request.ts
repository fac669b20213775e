import Type from 'typebox';
import { MAX_LOOKS } from '../common.ts';
import { Final, progressFields, ScoreCovariance } from '../design/boundaries.ts';
import { MAX_COMBO_WEIGHTS } from '../design/survival-fields.ts';
import {
  choice,
  defaulted,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  type Static,
  text,
} from '../fields.ts';

export const SIGNED = { minimum: -1e12, maximum: 1e12 };
const RATIO = { minimum: 1e-6, maximum: 1e6 };
const SPREAD = { minimum: 1e-12, maximum: 1e12 };

export const ArmSummary = input(
  'One arm so far: n with mean and sd, or n with events.',
  {
    n: integer('Subjects with a response.', { minimum: 1, maximum: 1e9 }),
    mean: optional(number('Their mean.', SIGNED)),
    sd: optional(
      number('Their standard deviation, with divisor n − 1. A z test without it uses the design’s.', {
        minimum: 0,
        maximum: 1e12,
      }),
    ),
    events: optional(
      integer('Those with the event whose rate the design states.', { minimum: 0, maximum: 1e9 }),
    ),
  },
  { title: 'ArmSummary' },
);
export type ArmSummary = Static<typeof ArmSummary>;

export const OutcomeLook = input(
  'All data up to one look, in one form: z with a size; p with pSides and a size; estimate with standardError; control with treatment; or hazardRatio with events, alone or with its interval or its log-rank z.',
  {
    z: optional(
      number('The statistic against the null, margin included. Positive favours the treatment.', {
        minimum: -1000,
        maximum: 1000,
      }),
    ),
    estimate: optional(
      number('Treatment against control: a difference, or the natural logarithm of a ratio.', SIGNED),
    ),
    standardError: optional(number('The standard error of estimate.', SPREAD)),
    degreesOfFreedom: optional(
      number('Makes estimate over standardError a t statistic.', { minimum: 1, maximum: 1e10 }),
    ),
    hazardRatio: optional(number('The estimate, treatment over control.', RATIO)),
    lower: optional(number('With hazardRatio: its lower confidence limit.', RATIO)),
    upper: optional(number('With hazardRatio: its upper confidence limit.', RATIO)),
    level: optional(
      number('The two-sided level of lower and upper; 0.95 if left out.', {
        minimum: 0.5,
        maximum: 0.999999,
      }),
    ),
    p: optional(
      number('The nominal p-value against the null, margin included.', { minimum: 1e-300, maximum: 1 }),
    ),
    pSides: optional(
      Type.Unsafe<1 | 2>({
        type: 'integer',
        enum: [1, 2],
        description: 'Whether p is one-sided, with small values favouring the treatment, or two-sided.',
      }),
    ),
    favours: optional(
      choice('The arm that the data favour. Needed with pSides: 2.', ['treatment', 'control']),
    ),
    components: optional(
      list(
        'For max-combo, in place of z: the z of each of its weights, in order.',
        number('One z; positive favours the treatment.', { minimum: -1000, maximum: 1000 }),
        { minItems: 2, maxItems: MAX_COMBO_WEIGHTS },
      ),
    ),
    covariance: ScoreCovariance,
    expectedEvents: optional(
      number(
        'For one arm of survival, with events: those that the reference expects in the same follow-up.',
        { minimum: 1e-6, maximum: 1e10 },
      ),
    ),
    control: optional(ArmSummary),
    treatment: optional(ArmSummary),
    ...progressFields,
  },
  { title: 'OutcomeLook' },
);
export type OutcomeLook = Static<typeof OutcomeLook>;

export const fractionByField = (): ReturnType<typeof choice<readonly ['count', 'information']>> =>
  choice(
    'Where a look has both, what its fraction comes from: its count of subjects or events (the default), or the information estimated from its data. A survival test other than the log-rank takes the information of an estimate.',
    ['count', 'information'],
  );

export const OVERRUN =
  'Whether the last look holds data that arrived after the trial stopped at the look before it. They are analysed by the deletion method.';

export const ObeyFutility = optional(
  flag(
    'Whether conditional power and the final interval count a non-binding futility bound. False if left out.',
  ),
);

export const Effects = list(
  'More true effects, on the endpoint’s scale, at which to give conditional power.',
  number('A true effect.', SIGNED),
  { maxItems: 50 },
);

export const priorFields = {
  mean: number('The centre of the prior, on the endpoint’s scale.', SIGNED),
  sd: number('The standard deviation of the prior (of the logarithm, for a ratio).', SPREAD),
};

export const SecondaryEndpoint = input(
  'A secondary endpoint at the last look sent.',
  {
    name: optional(text('A label, echoed in the answer.', { minLength: 1, maxLength: 100 })),
    estimate: number('Treatment against control: a difference, or the logarithm of a ratio.', SIGNED),
    standardError: number('Its standard error.', SPREAD),
    correlation: number(
      'Its correlation with the primary estimate, both as treatment against control whichever way benefit lies.',
      { minimum: -1, maximum: 1 },
    ),
  },
  { title: 'SecondaryEndpoint' },
);
export type SecondaryEndpoint = Static<typeof SecondaryEndpoint>;

export const AnalysisRequest = input(
  'Every look so far, in order, with its outcomes. Nothing of it is stored, cached or logged.',
  {
    looks: list('The looks, from the first. Each is cumulative.', OutcomeLook, {
      minItems: 1,
      maxItems: MAX_LOOKS,
    }),
    final: Final,
    overrun: defaulted(flag(OVERRUN), false),
    fractionBy: defaulted(fractionByField(), 'count'),
    obeyFutility: ObeyFutility,
    effects: optional(Effects),
    prior: optional(input('A normal prior for predictive power, which is flat without it.', priorFields)),
    secondary: optional(
      list('Endpoints whose estimates are to be adjusted for the stop.', SecondaryEndpoint, { maxItems: 50 }),
    ),
  },
  {
    title: 'AnalysisRequest',
    examples: [
      {
        looks: [
          { z: 0.8, fraction: 0.25 },
          { z: 1.6, fraction: 0.5 },
        ],
      },
    ],
  },
);
export type AnalysisRequest = Static<typeof AnalysisRequest>;

/** What a request asks for beside its looks. */
export type AnalysisOptions = Omit<AnalysisRequest, 'looks'>;
