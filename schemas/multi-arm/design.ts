import { Warnings } from '../common.ts';
import { EffectAtBound, identityFields, Sizes } from '../design/design.ts';
import { designFields } from '../design/design-request.ts';
import {
  choice,
  defaulted,
  either,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
} from '../fields.ts';

export const MAX_TREATMENTS = 8;
export const MAX_MULTI_ARM_LOOKS = 5;

export const MultiArmRequest = input(
  'Several treatments against one control. The endpoint describes one comparison. maxSampleSize counts all arms; maxInformation and maxEvents count one comparison.',
  {
    treatments: integer('Treatment arms, not counting the control.', { minimum: 1, maximum: MAX_TREATMENTS }),
    ...designFields,
    looks: either('When the data are analysed.', [
      integer('A count of equally spaced looks; 1 is Dunnett’s test.', {
        minimum: 1,
        maximum: MAX_MULTI_ARM_LOOKS,
      }),
      list(
        'Increasing fractions that end at 1, or sizes of one arm, which are divided by the last.',
        number('A fraction or a size.', { exclusiveMinimum: 0, maximum: 1e12 }),
        { minItems: 1, maxItems: MAX_MULTI_ARM_LOOKS },
      ),
    ]),
    otherEffect: optional(
      number(
        'Power is for one arm with the design effect and all others with this effect, on the endpoint’s scale. The null effect if left out.',
        { minimum: -1e9, maximum: 1e9 },
      ),
    ),
    powerFor: defaulted(
      choice(
        'What power counts when the trial stops: that arm is rejected and has the largest z (best), that arm is rejected (arm), or some arm is rejected (any).',
        ['best', 'arm', 'any'],
      ),
      'best',
    ),
  },
  {
    title: 'MultiArmRequest',
    examples: [{ treatments: 3, looks: 2, endpoint: { type: 'normal', difference: 0.4, sd: 1 } }],
  },
);
export type MultiArmRequest = Static<typeof MultiArmRequest>;

/** A request after normalising: its looks are fractions. */
export type MultiArmSpec = Omit<MultiArmRequest, 'looks' | 'otherEffect'> & {
  looks: number[];
  otherEffect: number;
};

export const MultiArmBound = output(
  'One bound at one look, the same for every arm.',
  {
    z: number('For one arm against the control; positive favours the treatment.'),
    p: number('The nominal p-value; two-sided in a two-sided design.'),
    effect: EffectAtBound,
    score: number('On the score scale, z √information.'),
    spent: number(
      'Cumulative. Efficacy: the familywise error. Futility: the chance that one arm, taken alone, has been dropped, under the design effect unless it is spent under the null.',
    ),
    stopNull: number(
      'The chance that the whole trial stops here, by an arm’s benefit or for want of arms, when no treatment works.',
    ),
    stopAlternative: number('The same when one arm has the design effect and the others have otherEffect.'),
  },
  { title: 'MultiArmBound' },
);
export type MultiArmBound = Static<typeof MultiArmBound>;

export const multiArmLookFields = {
  look: integer('Counted from 1.'),
  fraction: number('Information as a share of the design’s maximum.'),
  information: number('Of one comparison with the control.'),
  sampleSize: optional(number('Subjects in all arms if none has been dropped, unrounded.')),
  control: optional(number('Subjects on control, unrounded.')),
  treatment: optional(number('Subjects in each treatment arm, unrounded.')),
  events: optional(number('Events in one treatment arm and the control, unrounded.')),
  efficacy: nullable('An arm at or above it is rejected; null for no bound.', MultiArmBound),
  futility: nullable(
    'An arm at or below it (inside it, with two sides) is dropped; null for none.',
    MultiArmBound,
  ),
};

export const MultiArmLook = output('One look of a multi-arm trial.', multiArmLookFields, {
  title: 'MultiArmLook',
});
export type MultiArmLook = Static<typeof MultiArmLook>;

export const MultiArmDesign = output(
  'A stored design for several treatments against one control. It never changes.',
  {
    ...identityFields,
    kind: choice('The route that made it.', ['multi-arm']),
    spec: MultiArmRequest,
    treatments: integer('Treatment arms, not counting the control.'),
    alpha: number('The familywise error, with a non-binding futility bound ignored.'),
    power: number('The one of powers that powerFor names.'),
    powers: output('With one arm at the design effect, the others at otherEffect, and both bounds obeyed.', {
      best: number('That arm is rejected and has the largest z when the trial stops.'),
      arm: number('That arm is rejected when the trial stops.'),
      any: number('Some arm is rejected for benefit.'),
    }),
    correlation: number('Between the z values of two arms, through the shared control.'),
    drift: number('The mean of z at the last look for an arm with the design effect.'),
    inflationFactor: number('The maximum information over that of Dunnett’s one-look test with this power.'),
    information: Sizes,
    sampleSize: optional(Sizes),
    events: optional(Sizes),
    looks: list('The planned looks.', MultiArmLook),
    rounded: optional(
      output('The design in whole numbers: up at the last look, to the nearest before it.', {
        looks: list(
          'One entry for each look.',
          output('Whole numbers at one look.', {
            control: optional(integer('Subjects on control.')),
            treatment: optional(integer('Subjects in each treatment arm.')),
            sampleSize: optional(integer('Subjects in all arms if none has been dropped.')),
            events: optional(integer('Events in one treatment arm and the control.')),
          }),
        ),
        power: number('The power with these numbers, and the bounds that monitoring gives at them.'),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'MultiArmDesign' },
);
export type MultiArmDesign = Static<typeof MultiArmDesign>;

/** A multi-arm design as it is computed, without its identity. */
export type MultiArmPlan = Omit<MultiArmDesign, keyof typeof identityFields | 'kind' | 'spec'> & {
  spec: MultiArmSpec;
};
