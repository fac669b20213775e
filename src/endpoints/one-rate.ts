// One rate against a fixed reference, by the score test or Wald's.
import type { BinaryEndpoint } from '../../schemas/design/endpoints.ts';
import { driftWithTwoVariances, type EffectScale, type Endpoint, sharesOfArms } from './endpoint.ts';
import { rateScales, SMALLEST_CELL } from './rate-scales.ts';
import { rateTest, treatmentRateAtZ } from './rate-test.ts';
import { withSingleDrift } from './single-drift.ts';

export function oneRateEndpoint(
  spec: BinaryEndpoint,
  scale: EffectScale,
  effectRange: Endpoint['effectRange'],
): Endpoint {
  const { treatmentRate, unitVariance, effectOf } = rateScales[spec.scale];
  const control = spec.controlRate;
  const rateAt = (effect: number): number => treatmentRate(control, effect);
  const nullRate = rateAt(scale.nullEffect);
  const wald = spec.test === 'wald';
  const smallSizeOf = (rate: number): number => SMALLEST_CELL / Math.min(rate, 1 - rate);
  const endpoint = withSingleDrift(1 / unitVariance(wald ? spec.treatmentRate : nullRate), {
    scale,
    unit: 'sampleSize',
    arms: 1,
    shares: sharesOfArms(spec),
    varianceRatio: 0,
    stagewise: () => spec,
    fixedDrift(size, effect, zAlpha): number {
      const rate = rateAt(effect);
      if (wald) return scale.toTheta(effect) * Math.sqrt(size / unitVariance(rate));
      // On every scale the score test is that of p̂ − p₀.
      const variance = (p: number): number => (p * (1 - p)) / size;
      return driftWithTwoVariances(
        scale.direction * (rate - nullRate),
        variance(nullRate),
        variance(rate),
        zAlpha,
      );
    },
    effectRange,
    smallSize: Math.max(smallSizeOf(nullRate), smallSizeOf(spec.treatmentRate)),
    smallSizeAt: (effect) => smallSizeOf(rateAt(effect)),
  });
  endpoint.effectAtZ = (z, size) => {
    const treatment = treatmentRateAtZ(spec, scale, { control: 0, treatment: size }, z);
    return treatment === null ? null : effectOf({ control, treatment });
  };
  const test = rateTest(spec, scale);
  endpoint.zAtEffect = (effect, size) =>
    test({ control, treatment: rateAt(effect) }, { control: 0, treatment: size });
  // With nobody on control, whatever rate is passed for it gives way to the reference.
  endpoint.binomial = {
    ratesAt: (effect) => ({ control, treatment: rateAt(effect) }),
    effectOf: ({ treatment }) => effectOf({ control, treatment }),
    test: ({ treatment }, sizes) => test({ control, treatment }, sizes),
    information: (rates, sizes) => sizes.treatment / unitVariance(wald ? rates.treatment : nullRate),
    monotone: !wald,
    cost: 40,
  };
  return endpoint;
}
