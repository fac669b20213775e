// A binary endpoint with a new rate, and the same effect to detect.
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { sharesOf } from '../../endpoints/endpoint.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { rateScales } from '../../endpoints/rate-scales.ts';
import { findRoot } from '../../numerics/roots.ts';

function designEffect({ scale, controlRate, treatmentRate }: BinaryEndpoint): number {
  return rateScales[scale].effectOf({ control: controlRate, treatment: treatmentRate });
}

function areRates(control: number, treatment: number): boolean {
  return Math.min(control, treatment) > 0 && Math.max(control, treatment) < 1;
}

/** Undefined when the design effect would take either rate out of 0 to 1. */
export function withControlRate(spec: BinaryEndpoint, controlRate: number): BinaryEndpoint | undefined {
  const treatmentRate = rateScales[spec.scale].treatmentRate(controlRate, designEffect(spec));
  return areRates(controlRate, treatmentRate) ? { ...spec, controlRate, treatmentRate } : undefined;
}

/** With an effect halfway from the null to the best possible. Undefined when the null itself is not possible. */
export function withAnyBenefit(spec: BinaryEndpoint, controlRate: number): BinaryEndpoint | undefined {
  const { nullEffect, direction } = endpointOf(spec).scale;
  const nullRate = rateScales[spec.scale].treatmentRate(controlRate, nullEffect);
  if (!areRates(controlRate, nullRate)) return undefined;
  return { ...spec, controlRate, treatmentRate: (nullRate + Number(direction > 0)) / 2 };
}

/** Blinded: the two rates that differ by the design effect and average to the rate of both arms together. */
export function withPooledRate(spec: BinaryEndpoint, pooled: number): BinaryEndpoint | undefined {
  const scale = rateScales[spec.scale];
  const effect = designEffect(spec);
  const shares = sharesOf(spec.allocationRatio);
  const excess = (control: number): number =>
    shares.control * control + shares.treatment * scale.treatmentRate(control, effect) - pooled;
  const [lower, upper] = scale.controlRange(effect);
  if (!(excess(lower) < 0 && excess(upper) > 0)) return undefined;
  const search = { sought: 'the control rate', start: (lower + upper) / 2, lower, upper, tolerance: 1e-14 };
  return withControlRate(spec, findRoot(excess, search));
}
