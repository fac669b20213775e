// The standard normal distribution, with relative accuracy in both tails.
import erfcinv from '@stdlib/math-base-special-erfcinv';
import erfcx from '@stdlib/math-base-special-erfcx';

export const DENSITY_AT_ZERO = 1 / Math.sqrt(2 * Math.PI);

/** Beyond this the tail is below the smallest double. */
export const TAIL_END = 38.5;

const KNOTS_PER_UNIT = 16;
const TERMS = 8;

/** Taylor coefficients of the Mills ratio R at each knot, from R′ = xR − 1. */
const millsCoefficients = new Float64Array((TAIL_END * KNOTS_PER_UNIT + 1) * TERMS);
for (let at = 0; at < millsCoefficients.length; at += TERMS) {
  const x = at / TERMS / KNOTS_PER_UNIT;
  millsCoefficients[at] = Math.sqrt(Math.PI / 2) * erfcx(x / Math.SQRT2);
  millsCoefficients[at + 1] = x * millsCoefficients[at] - 1;
  for (let n = 2; n < TERMS; n++) {
    millsCoefficients[at + n] = (x * millsCoefficients[at + n - 1] + millsCoefficients[at + n - 2]) / n;
  }
}

/** (1 − Φ(x)) / φ(x) for 0 ≤ x ≤ TAIL_END. Tabled, so that one exponential gives tail and density. */
export function millsRatio(x: number): number {
  const knot = (x * KNOTS_PER_UNIT + 0.5) | 0;
  const d = x - knot / KNOTS_PER_UNIT;
  const c = millsCoefficients;
  const at = knot * TERMS;
  const high = c[at + 4] + d * (c[at + 5] + d * (c[at + 6] + d * c[at + 7]));
  return c[at] + d * (c[at + 1] + d * (c[at + 2] + d * (c[at + 3] + d * high)));
}

export function density(x: number): number {
  return DENSITY_AT_ZERO * Math.exp(-0.5 * x * x);
}

/** 1 − Φ(x). */
export function upperTail(x: number): number {
  if (x > TAIL_END) return 0;
  if (x < -9) return 1;
  return x >= 0 ? density(x) * millsRatio(x) : 1 - density(x) * millsRatio(-x);
}

/** Φ(x). */
export function lowerTail(x: number): number {
  return upperTail(-x);
}

/** The z with 1 − Φ(z) = p. */
export function upperQuantile(p: number): number {
  if (p <= 0) return Infinity;
  if (p >= 1) return -Infinity;
  return Math.SQRT2 * erfcinv(2 * p);
}
