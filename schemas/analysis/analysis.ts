import { Warnings } from '../common.ts';
import { Boundaries, monitoredLookFields } from '../design/boundaries.ts';
import {
  choice,
  flag,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { RowReport } from './row-report.ts';

export const DECISIONS = ['continue', 'stop-efficacy', 'stop-futility', 'stop-harm'] as const;
export type Decision = (typeof DECISIONS)[number];

export const ArmData = output(
  'One arm at one look.',
  {
    n: integer('Subjects.'),
    mean: optional(number('Their mean response.')),
    sd: optional(number('Its standard deviation.')),
    events: optional(integer('Subjects with the event; for counts, all their events.')),
    exposure: optional(number('For counts: the time for which they were followed, in all.')),
    rate: optional(number('For counts: the fitted events for each subject and unit of time.')),
  },
  { title: 'ArmData' },
);

const limit = (side: string): ReturnType<typeof nullable<ReturnType<typeof number>>> =>
  nullable(`The ${side} limit; null at a look with no efficacy bound.`, number('On the endpoint’s scale.'));

export const NominalInterval = output('The ordinary 95% interval, which takes no account of other looks.', {
  lower: number('The lower limit, on the endpoint’s scale.'),
  upper: number('The upper limit.'),
});

export const CoxEstimate = output(
  'From subject rows, beside another test: the Cox model with the same strata, if it converges.',
  {
    hazardRatio: number('The maximum likelihood estimate, treatment over control.'),
    standardError: number('Of its logarithm.'),
    lower: number('The lower limit of the ordinary 95% interval.'),
    upper: number('The upper limit.'),
  },
);

export const MarginTest = output(
  'The one-sided test of one equivalence margin.',
  {
    z: number('Positive on the side of equivalence.'),
    p: number('Its nominal p-value.'),
    repeatedP: number('The smallest α at which this margin would have been rejected by this look.'),
    rejectedAt: nullable('Null while it stands.', integer('The look at which it was rejected.')),
  },
  { title: 'MarginTest' },
);
export type MarginTest = Static<typeof MarginTest>;

export const AnalysedLook = output(
  'One look with its bounds and its outcome.',
  {
    ...monitoredLookFields,
    cutoff: optional(text('From subject rows: the date at which they were cut.')),
    control: optional(ArmData),
    treatment: optional(ArmData),
    expectedEvents: optional(number('For one arm of survival: the events that the reference expects.')),
    dispersion: optional(number('From rows of counts: the estimate of φ, common to the arms.')),
    z: number('The statistic; positive favours the treatment. A t statistic is given by its nominal level.'),
    p: number('Its nominal p-value; two-sided in a two-sided design.'),
    components: optional(list('For max-combo: the z of each of its weights.', number('One z.'))),
    t: optional(number('The t statistic that z stands for.')),
    degreesOfFreedom: optional(number('Those of t.')),
    effect: number('The estimate on the endpoint’s scale, not adjusted. Check that it points the right way.'),
    standardError: number('The one that the test uses (of the logarithm, for a ratio).'),
    nominalInterval: optional(NominalInterval),
    cox: optional(CoxEstimate),
    decision: choice(
      'What the bounds say. stop-futility is also a final look that does not reject.',
      DECISIONS,
    ),
    repeatedP: number('The smallest α at which this family of bounds would reject at this look.'),
    repeatedInterval: output('Holds at all looks together, at the level of the final interval.', {
      lower: limit('lower'),
      upper: limit('upper'),
    }),
    margins: optional(
      output('For equivalence. The look’s own z is the smaller of those not rejected before.', {
        lower: MarginTest,
        upper: MarginTest,
      }),
    ),
    overrun: optional(flag('True for data that arrived after the stop; they replace the look before.')),
  },
  { title: 'AnalysedLook' },
);
export type AnalysedLook = Static<typeof AnalysedLook>;

export const ConditionalPower = output(
  'The chance of rejecting in favour of the treatment at one of the remaining planned looks.',
  {
    design: number('If the design effect is true.'),
    trend: number('If the current estimate is.'),
    null: number('If the null is.'),
    effects: optional(
      list(
        'At each effect that the request named.',
        output('One effect.', { effect: number('As sent.'), power: number('The conditional power.') }),
      ),
    ),
  },
  { title: 'ConditionalPower' },
);
export type ConditionalPower = Static<typeof ConditionalPower>;

export const Inference = output(
  'Inference that allows for the stopping rule, by the stagewise ordering, on the endpoint’s scale.',
  {
    p: number('The p-value; two-sided in a two-sided design.'),
    level: number('The confidence level: 1 − 2α with one side and 1 − α with two.'),
    lower: number('The lower confidence limit.'),
    upper: number('The upper confidence limit.'),
    withFutility: optional(
      output(
        'In a design with a non-binding futility bound: the interval that counts it at every earlier look, overruled or not. With obeyFutility, lower and upper are these.',
        { lower: number('The lower confidence limit.'), upper: number('The upper confidence limit.') },
      ),
    ),
    medianUnbiased: number('The estimate that is as likely to be too high as too low.'),
    mle: number('The estimate that ignores the stopping rule.'),
    biasAdjusted: number('Whitehead’s estimate: the MLE less the bias at the MLE.'),
    secondary: optional(
      list(
        'The secondary endpoints sent.',
        output('One endpoint, on the scale on which it was sent.', {
          name: optional(text('As sent.')),
          mle: number('The estimate sent.'),
          biasAdjusted: number('Less the bias that it takes from the primary endpoint.'),
        }),
      ),
    ),
  },
  { title: 'Inference' },
);
export type Inference = Static<typeof Inference>;

const { attainedAlpha, attainedPower } = Boundaries.properties;

export const Analysis = output(
  'The trial at its latest look. It holds unblinded outcomes.',
  {
    decision: choice('That of the last look.', DECISIONS),
    looks: list('One entry for each look sent.', AnalysedLook),
    conditionalPower: optional(ConditionalPower),
    predictivePower: optional(
      number('While the trial can go on: conditional power averaged over the posterior.'),
    ),
    targetSampleSize: optional(
      number('While it can go on: the subjects in all that would give the maximum information, unrounded.'),
    ),
    targetEvents: optional(number('The same in events, for a survival design.')),
    inference: optional(Inference),
    stagewiseP: optional(
      number('On a stop with a weighted test, in place of inference: the p-value by the stagewise ordering.'),
    ),
    inferenceAtStop: optional(Inference),
    attainedAlpha,
    attainedPower,
    data: optional(RowReport),
    warnings: Warnings,
  },
  { title: 'Analysis' },
);
export type Analysis = Static<typeof Analysis>;
