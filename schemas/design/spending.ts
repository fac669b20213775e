// The spending families with parameters, which efficacy, futility and harm bounds share.
import Type, { type TProperties } from 'typebox';
import { MAX_LOOKS } from '../common.ts';
import { choice, defaulted, input, integer, list, number, optional } from '../fields.ts';

export const FAMILY = 'The boundary family.';
export const PER_LOOK = { minItems: 1, maxItems: MAX_LOOKS };
const INSIDE = { minimum: 1e-6, maximum: 1 - 1e-6 };

export const skipLooks = optional(
  list(
    'Interim looks without this bound. Error not spent there moves on to the next look.',
    integer('A look, counted from 1.', { minimum: 1, maximum: MAX_LOOKS }),
    { maxItems: MAX_LOOKS },
  ),
);

const rho = number('The power of the spending time; larger spends later.', { minimum: 0.01, maximum: 20 });
const gamma = number(
  'Negative spends late (−4 is near O’Brien-Fleming), positive early (1 is near Pocock).',
  { minimum: -40, maximum: 40 },
);
const cumulative = list(
  'The share of the error spent by each planned look, ending at 1; linear in between.',
  number('A cumulative share.', { minimum: 0, maximum: 1 }),
  PER_LOOK,
);
const nu = number('Larger spends later; 0.75 is near O’Brien-Fleming.', { minimum: 0.01, maximum: 5 });

const conditionalError = {
  method: Type.Unsafe<1 | 2 | 3>({
    type: 'integer',
    enum: [1, 2, 3],
    description: 'h(t) is √(1 − t) for 1, 1 − t for 2, and 1 − √t for 3.',
  }),
  gamma: number('The conditional error aimed at on the bound; 0.5 is O’Brien-Fleming-type.', INSIDE),
};

const twoPoints = {
  points: list(
    'Two points on the curve, the earlier first.',
    input('One point.', {
      time: number('A spending time.', INSIDE),
      share: number('The share of the error spent by then.', INSIDE),
    }),
    { minItems: 2, maxItems: 2 },
  ),
  distribution: defaulted(
    choice('The distribution function F.', [
      'logistic',
      'normal',
      'cauchy',
      'extreme-value',
      'extreme-value-2',
    ]),
    'logistic',
  ),
};

/** `error` is the symbol of what is spent, and `more` the bound's other fields. */
// biome-ignore lint/nursery/useExplicitReturnType: the type is that of the schemas.
export function spendingVariants<More extends TProperties>(error: string, more: More) {
  return [
    input(`Spends ${error} tᵖ.`, { family: choice(FAMILY, ['kim-demets']), rho, ...more }),
    input(`Spends ${error} (1 − e^(−γt)) / (1 − e^(−γ)).`, {
      family: choice(FAMILY, ['hwang-shih-decani']),
      gamma,
      ...more,
    }),
    input('Your own spending.', { family: choice(FAMILY, ['custom-spending']), cumulative, ...more }),
    input(`Spends ${error} to the power t^(−ν).`, { family: choice(FAMILY, ['exponential']), nu, ...more }),
    input(`Conditional error spending (Xi and Gallo): 2 − 2Φ((z(${error}/2) − z(γ) h(t)) / √t).`, {
      family: choice(FAMILY, ['xi-gallo']),
      ...conditionalError,
      ...more,
    }),
    input(`Spends ${error} F(a + b F⁻¹(t)), with a and b fitted through two points.`, {
      family: choice(FAMILY, ['two-point']),
      ...twoPoints,
      ...more,
    }),
  ] as const;
}
