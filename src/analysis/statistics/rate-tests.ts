// The score test of two rates, inverted for confidence limits.

import type { EffectScale } from '../../endpoints/endpoint.ts';
import { type RateData, scoreZ } from '../../endpoints/rate-test.ts';
import { findRoot } from '../../numerics/roots.ts';

/** The effect against which a score test, signed for benefit, gives z. `score` is 0 at the finite `estimate`. */
export function invertScore(
  score: (effect: number) => number,
  estimate: number,
  scale: EffectScale,
  standardError: number,
  z: number,
): number {
  const upwards = -scale.direction * z;
  // A difference that is already ±1 has no limit beyond it.
  if (Math.abs(z) < 1e-7 || (!scale.ratio && estimate * Math.sign(upwards) === 1)) return estimate;
  const effectOf = (steps: number): number =>
    scale.ratio ? estimate * Math.exp(steps * standardError) : estimate + steps * standardError;
  const [lower, upper] = [-1, 1].map((end) =>
    scale.ratio ? end * Infinity : (end - estimate) / standardError,
  );
  const steps = findRoot((x) => -score(effectOf(x)) - upwards, {
    sought: 'a confidence limit for the rates',
    start: Math.max(lower / 2, Math.min(upper / 2, upwards, 3), -3),
    lower,
    upper,
    residual: 1e-5,
  });
  return effectOf(steps);
}

export function scoreEffectAt(data: RateData, scale: EffectScale, standardError: number, z: number): number {
  return invertScore(
    (effect) => scoreZ(data, effect),
    data.rateScale.effectOf(data.rates),
    scale,
    standardError,
    z,
  );
}
