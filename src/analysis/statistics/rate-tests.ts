// The score test of two rates (Farrington and Manning 1990), and its inversion for confidence limits.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { type RateScale, rateVariance, restrictedRates } from '../../endpoints/rate-scales.ts';
import { findRoot } from '../../numerics/roots.ts';

export interface RateData {
  rateScale: RateScale;
  rates: Arms;
  sizes: Arms;
}

/**
 * Σ ± g′(p̃)(p̂ − p̃) / √V(p̃), at the rates p̃ that fit best given `effect`; positive when the estimate is above it.
 * g is the scale's link: the identity, the logarithm or the logit.
 */
export function scoreZ({ rateScale, rates, sizes }: RateData, effect: number): number {
  const fitted = restrictedRates(rateScale, rates, sizes, effect);
  const residual = (arm: keyof Arms): number => (rates[arm] - fitted[arm]) * rateScale.linkSlope(fitted[arm]);
  const contrast = residual('treatment') - residual('control');
  return contrast === 0 ? 0 : contrast / Math.sqrt(rateVariance(rateScale, fitted, sizes));
}

/** The effect against which the score test, signed for benefit, gives z. The estimate must be finite. */
export function scoreEffectAt(data: RateData, scale: EffectScale, standardError: number, z: number): number {
  const estimate = data.rateScale.effectOf(data.rates);
  const upwards = -scale.direction * z;
  // A difference that is already ±1 has no limit beyond it.
  if (Math.abs(z) < 1e-7 || (!scale.ratio && estimate * Math.sign(upwards) === 1)) return estimate;
  const effectOf = (steps: number): number =>
    scale.ratio ? estimate * Math.exp(steps * standardError) : estimate + steps * standardError;
  const [lower, upper] = [-1, 1].map((end) =>
    scale.ratio ? end * Infinity : (end - estimate) / standardError,
  );
  const steps = findRoot((x) => -scoreZ(data, effectOf(x)) - upwards, {
    sought: 'a confidence limit for the rates',
    start: Math.max(lower / 2, Math.min(upper / 2, upwards, 3), -3),
    lower,
    upper,
    residual: 1e-5,
  });
  return effectOf(steps);
}
