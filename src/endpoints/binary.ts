import type { Arms } from '../../schemas/design/boundaries.ts';
import type { BinaryEndpoint } from '../../schemas/design/endpoints.ts';
import { invalid, quoted } from '../refusal.ts';
import { driftWithTwoVariances, type Endpoint, effectScale, sharesOf } from './endpoint.ts';
import { oneRateEndpoint } from './one-rate.ts';
import { rateScales, rateVariance, restrictedRates, SMALLEST_CELL } from './rate-scales.ts';
import { rateTest, treatmentRateAtZ } from './rate-test.ts';
import { withSingleDrift } from './single-drift.ts';

export function binaryNullEffect(spec: BinaryEndpoint): number {
  return spec.nullEffect ?? (rateScales[spec.scale].ratio ? 1 : 0);
}

export function binaryEndpoint(spec: BinaryEndpoint): Endpoint {
  const rateScale = rateScales[spec.scale];
  const control = spec.controlRate;
  const planned = { control, treatment: spec.treatmentRate };
  const nullEffect = binaryNullEffect(spec);
  const effectRange = {
    lower: rateScale.effectOf({ control, treatment: 0 }),
    upper: rateScale.effectOf({ control, treatment: 1 }),
  };
  if (!(nullEffect > effectRange.lower && nullEffect < effectRange.upper)) {
    throw invalid(
      '/endpoint/nullEffect',
      `nullEffect is ${nullEffect}, but with a control rate of ${control} a ${rateScale.name} lies between ${quoted(effectRange.lower)} and ${quoted(effectRange.upper)}.`,
    );
  }
  const scale = effectScale(
    rateScale.name,
    rateScale.ratio,
    rateScale.effectOf(planned),
    nullEffect,
    'treatmentRate',
  );
  if (spec.arms === 1) return oneRateEndpoint(spec, scale, effectRange);
  const shares = sharesOf(spec.allocationRatio);

  /** The rates whose variance the test divides by. */
  const standardising = (rates: Arms, sizes: Arms): Arms =>
    spec.test === 'wald' ? rates : restrictedRates(rateScale, rates, sizes, nullEffect);
  const informationOfArms = (arms: Arms): number =>
    1 / rateVariance(rateScale, standardising(planned, arms), arms);

  // The score test of a risk ratio is a test of the contrast pT − R₀ pC, not of a logarithm.
  const linear = spec.scale === 'risk-ratio' && spec.test === 'score';
  const variance = (rates: Arms): number =>
    linear
      ? rateVariance(rateScales.difference, rates, { ...shares, control: shares.control / nullEffect ** 2 })
      : rateVariance(rateScale, rates, shares);

  const smallSizeOf = (treatment: number): number =>
    SMALLEST_CELL /
    Math.min(
      shares.control * Math.min(control, 1 - control),
      shares.treatment * Math.min(treatment, 1 - treatment),
    );

  const { unitVariance } = rateScale;
  const endpoint = withSingleDrift(informationOfArms(shares), {
    scale,
    unit: 'sampleSize',
    arms: 2,
    shares,
    varianceRatio:
      (spec.allocationRatio * unitVariance(control)) /
      unitVariance(rateScale.treatmentRate(control, nullEffect)),
    correlationCaveat:
      nullEffect === (rateScale.ratio ? 1 : 0)
        ? undefined
        : 'With a margin, the correlation between the arms rests on the control rate given.',
    stagewise: () => spec,
    fixedDrift(size, effect, zAlpha): number {
      const rates = { control, treatment: rateScale.treatmentRate(control, effect) };
      const contrast = linear ? scale.direction * control * (effect - nullEffect) : scale.toTheta(effect);
      const nullVariance = variance(standardising(rates, shares));
      return driftWithTwoVariances(contrast, nullVariance / size, variance(rates) / size, zAlpha);
    },
    effectRange,
    informationOfArms,
    smallSize: smallSizeOf(planned.treatment),
    smallSizeAt: (effect) => smallSizeOf(rateScale.treatmentRate(control, effect)),
  });

  const ratesAt = (effect: number): Arms => ({
    control,
    treatment: rateScale.treatmentRate(control, effect),
  });
  const test = rateTest(spec, scale);
  const searches = spec.test === 'score' && nullEffect !== (rateScale.ratio ? 1 : 0);
  endpoint.binomial = {
    ratesAt,
    effectOf: rateScale.effectOf,
    test,
    information: (rates, sizes) => 1 / rateVariance(rateScale, standardising(rates, sizes), sizes),
    monotone: spec.test === 'score',
    cost: searches ? 1500 : 40,
  };
  const armsOf = (size: number): Arms => ({
    control: size * shares.control,
    treatment: size * shares.treatment,
  });
  // The test's variance moves with the rates, so an estimate is not z / √I. The control rate is held.
  endpoint.effectAtZ = (z, size) => {
    const treatment = treatmentRateAtZ(spec, scale, armsOf(size), z);
    return treatment === null ? null : rateScale.effectOf({ control, treatment });
  };
  endpoint.zAtEffect = (effect, size) => test(ratesAt(effect), armsOf(size));
  return endpoint;
}
