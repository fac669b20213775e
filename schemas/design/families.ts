import Type from 'typebox';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  list,
  nullable,
  number,
  optional,
  type Static,
} from '../fields.ts';
import { FAMILY, PER_LOOK, skipLooks, spendingVariants } from './spending.ts';

const delta = number('The shape: 0 is O’Brien-Fleming, 0.5 is Pocock.', { minimum: -0.5, maximum: 0.99 });

export const Efficacy = either(
  'The bound at which the null hypothesis is rejected.',
  [
    input('Lan-DeMets spending, or a classical shape without parameters. Triangular is C(1 + t)/√t.', {
      family: defaulted(
        choice(FAMILY, [
          'lan-demets-obrien-fleming',
          'lan-demets-pocock',
          'obrien-fleming',
          'pocock',
          'triangular',
        ]),
        'lan-demets-obrien-fleming',
      ),
      skipLooks,
    }),
    ...spendingVariants('α', { skipLooks }),
    input('C t^(Δ − 1/2).', { family: choice(FAMILY, ['wang-tsiatis']), delta, skipLooks }),
    input('One z at every interim look; the last look takes the α that is left.', {
      family: choice(FAMILY, ['haybittle-peto']),
      z: defaulted(number('The bound at interim looks.', { exclusiveMinimum: 0, maximum: 30 }), 3),
      skipLooks,
    }),
    input('Your own z at each interim look; the last look takes the α that is left.', {
      family: choice(FAMILY, ['fixed']),
      values: list(
        'One bound for each interim look.',
        nullable(
          'Null for no bound at that look.',
          number('A z value.', { exclusiveMinimum: 0, maximum: 30 }),
        ),
        PER_LOOK,
      ),
      skipLooks,
    }),
    input('Your own shape, multiplied by the one constant that gives α.', {
      family: choice(FAMILY, ['shape']),
      z: list('One value for each look.', number('A z value.', { minimum: 0.01, maximum: 100 }), PER_LOOK),
      skipLooks,
    }),
  ],
  { title: 'Efficacy' },
);
export type Efficacy = Static<typeof Efficacy>;

const anyFutility = {
  binding: defaulted(flag('Whether the efficacy bound may count on this bound being obeyed.'), false),
  sides: optional(
    Type.Unsafe<1 | 2>({
      type: 'integer',
      enum: [1, 2],
      description:
        '1 in a two-sided design stops when z is at or below the bound, in place of an inner wedge.',
    }),
  ),
  skipLooks,
};

const spendingFutility = {
  under: defaulted(
    choice('Spend β under the alternative, or 1 − α under the null (Stallard and Facey).', [
      'alternative',
      'null',
    ]),
    'alternative',
  ),
  total: optional(
    number('Under the null: the chance that the spending function shares out, in place of 1 − α.', {
      minimum: 1e-6,
      exclusiveMaximum: 1,
    }),
  ),
  ...anyFutility,
};

export const Futility = either(
  'The bound at which the trial stops without rejecting. With two sides it is an inner wedge.',
  [
    input('Lan-DeMets spending.', {
      family: choice(FAMILY, ['lan-demets-obrien-fleming', 'lan-demets-pocock']),
      ...spendingFutility,
    }),
    ...spendingVariants('β', spendingFutility),
    input('Stated thresholds (DeMets and Ware).', {
      family: choice(FAMILY, ['fixed']),
      values: list(
        'One threshold for each interim look.',
        nullable('Null for no bound at that look.', number('A threshold.', { minimum: -1e9, maximum: 1e9 })),
        PER_LOOK,
      ),
      scale: defaulted(
        choice('The scale of the values.', ['z', 'p', 'effect', 'conditional-power', 'predictive-power']),
        'z',
      ),
      assuming: optional(
        choice('For conditional power: under the design effect (the default) or the current trend.', [
          'design',
          'trend',
        ]),
      ),
      ...anyFutility,
    }),
    input('drift √t − (drift − C) t^(Δ − 1/2), with a Wang-Tsiatis efficacy bound that ends at C.', {
      family: choice(FAMILY, ['pampallona-tsiatis']),
      delta,
      ...anyFutility,
    }),
    input('−C(1 − 3t)/√t, with the triangular efficacy bound’s constant.', {
      family: choice(FAMILY, ['triangular']),
      ...anyFutility,
    }),
    input('Your own shape, multiplied by the efficacy bound’s constant.', {
      family: choice(FAMILY, ['shape']),
      z: list(
        'One value for each look. The last may be left out; it equals the efficacy shape’s.',
        number('A z value.', { minimum: -100, maximum: 100 }),
        PER_LOOK,
      ),
      ...anyFutility,
    }),
  ],
  { title: 'Futility' },
);
export type Futility = Static<typeof Futility>;

const anyHarm = {
  alpha: number('The chance under the null of crossing it, if it were the only bound.', {
    minimum: 1e-10,
    maximum: 0.5,
  }),
  skipLooks,
};

export const Harm = either(
  'A non-binding lower bound at which a one-sided trial stops because the treatment looks harmful.',
  [
    input('Lan-DeMets spending, or a classical shape without parameters.', {
      family: defaulted(
        choice(FAMILY, ['lan-demets-obrien-fleming', 'lan-demets-pocock', 'obrien-fleming', 'pocock']),
        'lan-demets-pocock',
      ),
      ...anyHarm,
    }),
    ...spendingVariants('α', anyHarm),
    input('−C t^(Δ − 1/2).', { family: choice(FAMILY, ['wang-tsiatis']), delta, ...anyHarm }),
  ],
  { title: 'Harm' },
);
export type Harm = Static<typeof Harm>;
