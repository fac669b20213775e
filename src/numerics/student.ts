// Student's t distribution, central and noncentral.
import tCdf from '@stdlib/stats-base-dists-t-cdf';
import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import { lowerTail, upperQuantile, upperTail } from './normal.ts';
import { integrate } from './quadrature.ts';

/** P(T > t). */
export function studentUpperTail(t: number, degrees: number): number {
  return tCdf(-t, degrees);
}

/** The t value with the nominal level of z. */
export function tFromZ(z: number, degrees: number): number {
  return z === 0 ? 0 : -Math.sign(z) * tQuantile(upperTail(Math.abs(z)), degrees);
}

/** The z value with the nominal level of t. */
export function zFromT(t: number, degrees: number): number {
  return t === 0 ? 0 : Math.sign(t) * upperQuantile(studentUpperTail(Math.abs(t), degrees));
}

/**
 * P(T ≤ t) for T = (Z + shift) / S with S² ~ χ²/ν, ν ≥ 1: the mean of Φ(tS − shift).
 * Integrated over u = log S, whose density is proportional to exp(ν(u − (e²ᵘ − 1)/2)).
 */
export function noncentralLowerTail(t: number, degrees: number, shift: number): number {
  const weight = (u: number): number => Math.exp(degrees * (u - Math.expm1(2 * u) / 2));
  const spread = 1 / Math.sqrt(2 * degrees);
  const lower = -(9 * spread + 40 / degrees);
  const upper = Math.log1p((10 + Math.abs(shift) * Math.min(1, Math.abs(t) * spread)) * spread);
  const finest = Math.min(spread, 1 / (1 + Math.abs(shift)));
  const panels = Math.ceil((upper - lower) / (6 * finest));
  const below = integrate((u) => weight(u) * lowerTail(t * Math.exp(u) - shift), lower, upper, 24, panels);
  return below / integrate(weight, lower, upper, 24, panels);
}
