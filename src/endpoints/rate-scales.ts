// The three ways of comparing two rates, and the rates that best fit the data under the null.
import type { Arms } from '../../schemas/design/boundaries.ts';
import type { BinaryEndpoint } from '../../schemas/design/endpoints.ts';

export interface RateScale {
  name: string;
  ratio: boolean;
  effectOf(rates: Arms): number;
  treatmentRate(controlRate: number, effect: number): number;
  /** The variance that one subject adds to the estimate (its logarithm, for a ratio). */
  unitVariance(rate: number): number;
  /** How fast the estimate (its logarithm, for a ratio) moves with one arm's rate. */
  linkSlope(rate: number): number;
  /** The control rates at which `effect` leaves the treatment rate between 0 and 1. */
  controlRange(effect: number): [number, number];
}

/** The usual rule for a normal approximation: five events and five non-events in each arm. */
export const SMALLEST_CELL = 5;

const odds = (rate: number): number => rate / (1 - rate);

export const rateScales: Record<BinaryEndpoint['scale'], RateScale> = {
  difference: {
    name: 'difference in rates',
    ratio: false,
    effectOf: ({ control, treatment }) => treatment - control,
    treatmentRate: (control, effect) => control + effect,
    unitVariance: (rate) => rate * (1 - rate),
    linkSlope: () => 1,
    controlRange: (effect) => [Math.max(0, -effect), Math.min(1, 1 - effect)],
  },
  'risk-ratio': {
    name: 'risk ratio',
    ratio: true,
    effectOf: ({ control, treatment }) => treatment / control,
    treatmentRate: (control, effect) => control * effect,
    unitVariance: (rate) => (1 - rate) / rate,
    linkSlope: (rate) => 1 / rate,
    controlRange: (effect) => [0, Math.min(1, 1 / effect)],
  },
  'odds-ratio': {
    name: 'odds ratio',
    ratio: true,
    effectOf: ({ control, treatment }) => odds(treatment) / odds(control),
    treatmentRate: (control, effect) => (effect * control) / (1 + (effect - 1) * control),
    unitVariance: (rate) => 1 / (rate * (1 - rate)),
    linkSlope: (rate) => 1 / (rate * (1 - rate)),
    controlRange: () => [0, 1],
  },
};

/** The variance of the estimate with these rates and arm sizes. With no subjects on control, its rate is a fixed reference. */
export function rateVariance(scale: RateScale, rates: Arms, sizes: Arms): number {
  const ofControl = sizes.control === 0 ? 0 : scale.unitVariance(rates.control) / sizes.control;
  return ofControl + scale.unitVariance(rates.treatment) / sizes.treatment;
}

/** Enough halvings to pin a rate of 1e-9 to the last digit. */
const BISECTIONS = 90;

/**
 * The maximum likelihood rates under the restriction that the effect is `nullEffect` (Farrington and
 * Manning 1990). Along the restriction the score is Σ n (p̂ − p) / √(p (1 − p) v(p)), which changes sign
 * once; bisection on it keeps its accuracy at extreme rates, where the closed-form cubic does not.
 */
export function restrictedRates(scale: RateScale, rates: Arms, sizes: Arms, nullEffect: number): Arms {
  if (sizes.control === 0)
    return { control: rates.control, treatment: scale.treatmentRate(rates.control, nullEffect) };
  if (nullEffect === (scale.ratio ? 1 : 0)) {
    const pooled =
      (rates.control * sizes.control + rates.treatment * sizes.treatment) / (sizes.control + sizes.treatment);
    return { control: pooled, treatment: pooled };
  }
  const score = (observed: number, size: number, rate: number): number =>
    (size * (observed - rate)) / Math.sqrt(rate * (1 - rate) * scale.unitVariance(rate));
  let [lower, upper] = scale.controlRange(nullEffect);
  let control = (lower + upper) / 2;
  for (let count = 0; count < BISECTIONS && control > lower && control < upper; count++) {
    const treatment = scale.treatmentRate(control, nullEffect);
    const slope =
      score(rates.control, sizes.control, control) + score(rates.treatment, sizes.treatment, treatment);
    if (slope > 0) lower = control;
    else upper = control;
    control = (lower + upper) / 2;
  }
  return { control, treatment: scale.treatmentRate(control, nullEffect) };
}
