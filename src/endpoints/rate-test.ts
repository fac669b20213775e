// The design's test of two rates: the score test (Farrington and Manning 1990) or Wald's, and its inverse.
import type { Arms } from '../../schemas/design/boundaries.ts';
import type { BinaryEndpoint } from '../../schemas/design/endpoints.ts';
import { goldenSectionMaximum } from '../numerics/extrema/golden-section.ts';
import { findRoot } from '../numerics/roots.ts';
import type { BinomialModel, EffectScale } from './endpoint.ts';
import { type RateScale, rateScales, rateVariance, restrictedRates } from './rate-scales.ts';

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

export function rateTest(spec: BinaryEndpoint, scale: EffectScale): BinomialModel['test'] {
  const rateScale = rateScales[spec.scale];
  if (spec.test === 'wald') {
    return (rates, sizes) => {
      const variance = rateVariance(rateScale, rates, sizes);
      return variance > 0 && variance < Infinity
        ? scale.toTheta(rateScale.effectOf(rates)) / Math.sqrt(variance)
        : Number.NaN;
    };
  }
  return (rates, sizes) => scale.direction * scoreZ({ rateScale, rates, sizes }, scale.nullEffect);
}

/** A rate stays this far from 0 and 1, where a ratio has no finite value. */
const EDGE = 1e-12;
const PEAK_STEPS = 50;

/**
 * The treatment rate nearest to the null at which the test gives z, with the control rate as planned. Null if
 * there is none. Wald's z for a ratio falls again towards a rate of 0 or 1 (Hauck and Donner 1977).
 */
export function treatmentRateAtZ(
  spec: BinaryEndpoint,
  scale: EffectScale,
  sizes: Arms,
  z: number,
): number | null {
  const control = spec.controlRate;
  const nullRate = rateScales[spec.scale].treatmentRate(control, scale.nullEffect);
  if (Math.abs(z) < 1e-9) return nullRate;
  const test = rateTest(spec, scale);
  const end = z * scale.direction > 0 ? 1 - EDGE : EDGE;
  const rateAt = (share: number): number => nullRate + share * (end - nullRate);
  const excess = (share: number): number =>
    Math.sign(z) * (test({ control, treatment: rateAt(share) }, sizes) - z);
  const reachedAtEnd = excess(1) >= 0;
  const turns = spec.test === 'wald' && scale.ratio;
  const upper = turns && !reachedAtEnd ? goldenSectionMaximum(excess, 0, 1, PEAK_STEPS) : 1;
  if (!reachedAtEnd && !(excess(upper) >= 0)) return null;
  const slope = (excess(upper) + Math.abs(z)) / upper;
  const start = Math.min(0.9 * upper, Math.abs(z) / slope);
  const search = { sought: 'the rate at a bound', start, slope, lower: 0, upper, tolerance: 1e-14 };
  // The root is bracketed and z is continuous, so the rate is right even where z is steep.
  return rateAt(findRoot(excess, { ...search, residual: Infinity }));
}
