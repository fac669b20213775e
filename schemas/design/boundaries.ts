import { MAX_LOOKS, Warnings } from '../common.ts';
import {
  defaulted,
  either,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { lookFields } from './design.ts';
import { MAX_COMBO_WEIGHTS } from './survival-fields.ts';

const COUNT = { exclusiveMinimum: 0, maximum: 1e10 };

export const Arms = input('Subjects in each arm.', {
  control: number('On control.', COUNT),
  treatment: number('On treatment.', COUNT),
});
export type Arms = Static<typeof Arms>;

/** How far the trial has come. A look gives exactly one of the first four. */
export const progressFields = {
  information: optional(
    number('One over the variance of the estimate (of its logarithm, for a ratio).', {
      exclusiveMinimum: 0,
      maximum: 1e30,
    }),
  ),
  fraction: optional(
    number('A share of the design’s maximum information.', { exclusiveMinimum: 0, maximum: 5 }),
  ),
  events: optional(number('Events so far, for a survival design.', COUNT)),
  sampleSize: optional(
    either('Subjects with a response so far. Given by arm, an imbalance counts in the information.', [
      number('In all arms.', COUNT),
      Arms,
    ]),
  ),
  spendingTime: optional(
    number('The time at which error is spent, if not the fraction; 1 is the end.', {
      exclusiveMinimum: 0,
      maximum: 5,
    }),
  ),
};

export const ScoreCovariance = optional(
  list(
    'For max-combo: the covariance matrix of the scores, in the order of the weights. Give it at every look, or the design’s is taken.',
    list('One row.', number('A covariance.', { minimum: 0, maximum: 1e12 }), { maxItems: MAX_COMBO_WEIGHTS }),
    { maxItems: MAX_COMBO_WEIGHTS },
  ),
);

export const ObservedLook = input(
  'One look as it really fell.',
  { ...progressFields, covariance: ScoreCovariance },
  { title: 'ObservedLook' },
);
export type ObservedLook = Static<typeof ObservedLook>;

export const Final = defaulted(
  flag('Whether the last look sent ends the trial and spends all remaining α.'),
  false,
);

export const BoundariesRequest = input(
  'Every look so far, in order. It carries no outcome data.',
  {
    looks: list('The looks, from the first.', ObservedLook, { minItems: 1, maxItems: MAX_LOOKS }),
    final: Final,
  },
  {
    title: 'BoundariesRequest',
    examples: [{ looks: [{ sampleSize: 40 }, { sampleSize: 80 }], final: false }],
  },
);
export type BoundariesRequest = Static<typeof BoundariesRequest>;

export const monitoredLookFields = {
  ...lookFields,
  spendingTime: number('The time at which its error was spent.'),
  final: flag('Whether it ends the trial.'),
};

export const MonitoredLook = output('One look with its bounds.', monitoredLookFields, {
  title: 'MonitoredLook',
});
export type MonitoredLook = Static<typeof MonitoredLook>;

/** What the service puts in front of the boundaries of every kind of design. */
export const issuerFields = {
  design: optional(text('The id of the design.')),
  engine: optional(text('The version of the service that computed these bounds.')),
  methodRevision: optional(integer('The revision of its numerical method.')),
};

export const Boundaries = output(
  'The bounds at the information observed.',
  {
    ...issuerFields,
    looks: list('One entry for each look sent.', MonitoredLook),
    attainedAlpha: number(
      'The chance of rejecting by the last look sent under the null, both bounds obeyed.',
    ),
    attainedPower: number('The same under the design effect, in its direction.'),
    warnings: Warnings,
  },
  { title: 'Boundaries' },
);
export type Boundaries = Static<typeof Boundaries>;
