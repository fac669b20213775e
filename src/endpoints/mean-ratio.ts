// A ratio of geometric means, which is a difference in the means of the logarithms.
import type { MeanRatioEndpoint, NormalEndpoint } from '../../schemas/design/endpoints.ts';
import { type Endpoint, effectScale } from './endpoint.ts';
import { meansEndpoint } from './normal.ts';

/** A lognormal response has cv² = exp(σ²) − 1. */
export function sdOfLogarithms(cv: number): number {
  return Math.sqrt(Math.log1p(cv * cv));
}

export function cvOf(sdOfLogs: number): number {
  return Math.sqrt(Math.expm1(sdOfLogs * sdOfLogs));
}

export function onLogScale(spec: MeanRatioEndpoint): NormalEndpoint {
  const { type, arms, test, allocationRatio } = spec;
  const [difference, nullEffect] = [Math.log(spec.ratio), Math.log(spec.nullEffect)];
  return { type, difference, sd: sdOfLogarithms(spec.cv), arms, test, allocationRatio, nullEffect };
}

export function meanRatioEndpoint(spec: MeanRatioEndpoint): Endpoint {
  const name = spec.arms === 1 ? 'geometric mean' : 'ratio of means';
  const endpoint = meansEndpoint(
    onLogScale(spec),
    effectScale(name, true, spec.ratio, spec.nullEffect, 'ratio'),
  );
  return Object.assign(endpoint, { stagewise: () => spec, effectRange: { lower: 0, upper: Infinity } });
}
