import { MAX_LOOKS } from '../common.ts';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  type Static,
} from '../fields.ts';

const FAMILY = 'The boundary family.';
const PER_LOOK = { minItems: 1, maxItems: MAX_LOOKS };

const skipLooks = optional(
  list(
    'Interim looks without this bound. Error not spent there moves on to the next look.',
    integer('A look, counted from 1.', { minimum: 1, maximum: MAX_LOOKS }),
    { maxItems: MAX_LOOKS },
  ),
);

const rho = number('The power of the spending time; larger spends later.', { minimum: 0.01, maximum: 20 });
const gamma = number(
  'Negative spends late (−4 is near O’Brien-Fleming), positive early (1 is near Pocock).',
  {
    minimum: -40,
    maximum: 40,
  },
);
const cumulative = list(
  'The share of the error spent by each planned look, ending at 1; linear in between.',
  number('A cumulative share.', { minimum: 0, maximum: 1 }),
  PER_LOOK,
);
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
    input('Spends α tᵖ.', { family: choice(FAMILY, ['kim-demets']), rho, skipLooks }),
    input('Spends α (1 − e^(−γt)) / (1 − e^(−γ)).', {
      family: choice(FAMILY, ['hwang-shih-decani']),
      gamma,
      skipLooks,
    }),
    input('Your own spending.', { family: choice(FAMILY, ['custom-spending']), cumulative, skipLooks }),
    input('C t^(Δ − 1/2).', { family: choice(FAMILY, ['wang-tsiatis']), delta, skipLooks }),
    input('One z at every interim look; the last look takes the α that is left.', {
      family: choice(FAMILY, ['haybittle-peto']),
      z: defaulted(number('The bound at interim looks.', { exclusiveMinimum: 0, maximum: 30 }), 3),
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
  ...anyFutility,
};

export const Futility = either(
  'The bound at which the trial stops without rejecting. With two sides it is an inner wedge.',
  [
    input('Lan-DeMets spending.', {
      family: choice(FAMILY, ['lan-demets-obrien-fleming', 'lan-demets-pocock']),
      ...spendingFutility,
    }),
    input('Spends β tᵖ.', { family: choice(FAMILY, ['kim-demets']), rho, ...spendingFutility }),
    input('Spends β (1 − e^(−γt)) / (1 − e^(−γ)).', {
      family: choice(FAMILY, ['hwang-shih-decani']),
      gamma,
      ...spendingFutility,
    }),
    input('Your own spending.', {
      family: choice(FAMILY, ['custom-spending']),
      cumulative,
      ...spendingFutility,
    }),
    input('Stated thresholds (DeMets and Ware).', {
      family: choice(FAMILY, ['fixed']),
      values: list(
        'One threshold for each interim look.',
        nullable('Null for no bound at that look.', number('A threshold.', { minimum: -1e9, maximum: 1e9 })),
        PER_LOOK,
      ),
      scale: defaulted(choice('The scale of the values.', ['z', 'p', 'effect', 'conditional-power']), 'z'),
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
