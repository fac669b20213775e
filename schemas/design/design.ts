import { Warnings } from '../common.ts';
import {
  choice,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { type DesignSpec, specFields } from './design-request.ts';
import type { Efficacy, Futility } from './families.ts';

export const EffectAtBound = nullable(
  'The estimate that would just reach it, on the endpoint’s scale. For rates it holds at the planned control rate, and is null if no treatment rate reaches the bound. Null for max-combo, which has no one estimate.',
  number('An estimate.'),
);

export const Bound = output(
  'One stopping bound at one look.',
  {
    z: number('On the z scale; positive favours the treatment.'),
    p: number('The nominal p-value; two-sided in a two-sided design.'),
    effect: EffectAtBound,
    score: number('On the score scale, z √information.'),
    conditionalPower: optional(
      number('At an interim look: the chance of a later rejection from here, under the design effect.'),
    ),
    spent: number('The cumulative error spent by this bound.'),
    stopNull: number('The chance of first stopping here under the null, with both bounds obeyed.'),
    stopAlternative: number('The same under the design effect.'),
  },
  { title: 'Bound' },
);
export type Bound = Static<typeof Bound>;

/** What every look of a design or of a running trial has. */
export const lookFields = {
  look: integer('Counted from 1.'),
  fraction: number('Information as a share of the design’s maximum.'),
  information: number('One over the variance of the estimate (of its logarithm, for a ratio).'),
  sampleSize: optional(number('Subjects in all arms, unrounded.')),
  events: optional(number('Events in both arms, unrounded.')),
  efficacy: nullable('Reject at or above it; null for no bound.', Bound),
  futility: nullable('Stop at or below it (inside it, with two sides); null for no bound.', Bound),
  equivalent: optional(
    nullable(
      'For equivalence: the estimates that reject both margins at this look; null if there are none.',
      output('On the endpoint’s scale, at the planned variance.', {
        lower: number('The lowest such estimate.'),
        upper: number('The highest.'),
      }),
    ),
  ),
  harm: optional(nullable('With a harm bound: stop for harm at or below it; null for no bound.', Bound)),
};

export const PlannedLook = output(
  'One planned look.',
  {
    ...lookFields,
    time: optional(number('Calendar time from the first entry, under the design effect.')),
    averageHazardRatio: optional(
      number('The geometric mean of the hazard ratio, weighted by the events expected by then.'),
    ),
    spendingTime: optional(number('The time at which its error is spent, in a design with spendingTimes.')),
  },
  { title: 'PlannedLook' },
);
export type PlannedLook = Static<typeof PlannedLook>;

export const Sizes = output(
  'One measure of the trial’s size.',
  {
    fixed: number('For one look with the same α and power.'),
    max: number('At the last look.'),
    expectedNull: number('Expected at the stop, under the null.'),
    expectedAlternative: number('Expected at the stop, under the design effect.'),
  },
  { title: 'Sizes' },
);
export type Sizes = Static<typeof Sizes>;

export const Rounded = output(
  'The design in whole numbers: up at the last look, to the nearest before it. A stated size is never exceeded.',
  {
    looks: list(
      'One entry for each look.',
      output('Whole numbers at one look.', {
        control: optional(integer('Subjects on control.')),
        treatment: optional(integer('Subjects on treatment, or in the only arm.')),
        sampleSize: optional(integer('Subjects in all.')),
        events: optional(integer('Events in both arms.')),
        information: optional(number('For counts with accrual: what those subjects are expected to give.')),
        time: optional(number('When those events are expected, or that information.')),
      }),
    ),
    power: number('The power with these numbers, and the bounds that monitoring gives at them.'),
  },
  { title: 'Rounded' },
);
export type Rounded = Static<typeof Rounded>;

/** What every kind of stored design begins with, beside its `kind` and `spec`. */
export const identityFields = {
  id: text('A hash of the normalised spec and the revision of the numerical method.'),
  engine: text('The version of the service that computed it.'),
  methodRevision: integer('The revision of the numerical method.'),
};

export const resultFields = {
  alpha: number('The type I error, with a non-binding futility bound ignored.'),
  power: number('The power at the design effect, with both bounds obeyed.'),
  drift: number('The mean of z at the last look under the design effect.'),
  inflationFactor: number('The maximum information over that of a fixed design with the same α and power.'),
  information: Sizes,
  sampleSize: optional(Sizes),
  events: optional(Sizes),
  duration: optional(
    output('Calendar time from the first entry to the stop.', {
      max: number('At the last look, under the design effect.'),
      expectedNull: optional(number('Expected under the null; absent if the events would never come.')),
      expectedAlternative: number('Expected under the design effect.'),
    }),
  ),
  accrual: optional(
    list(
      'The recruitment that the design needs, after scaling or solving.',
      output('One period.', {
        duration: number('Its length.'),
        rate: number('Subjects for each unit of time.'),
      }),
    ),
  ),
  looks: list('The planned looks.', PlannedLook),
  rounded: optional(Rounded),
  warnings: Warnings,
};

export const Design = output(
  'A stored group sequential design. It never changes.',
  {
    ...identityFields,
    kind: choice('The route that made it.', ['group-sequential']),
    spec: input('The request in its canonical form. It always has looks, as fractions.', specFields, {
      title: 'DesignSpec',
    }),
    ...resultFields,
  },
  { title: 'Design' },
);
export type Design = Static<typeof Design>;

export type DesignResult = Pick<Design, keyof typeof resultFields>;

/** A spec whose bounds may have come from a search (`optimal`) and so belong to no family. */
export type SequentialSpec = Omit<DesignSpec, 'efficacy' | 'futility'> & {
  efficacy: Efficacy | { family: 'optimal'; skipLooks?: number[] };
  futility?: Futility | { family: 'optimal'; binding: boolean; skipLooks?: number[] };
};

/** A two-arm or one-arm design with ordinary bounds, however they were found. */
export type SequentialDesign = DesignResult & { spec: SequentialSpec };
