import type { CanonicalEndpoint } from '../../schemas/design/endpoints.ts';
import { type Endpoint, effectScale, sharesOf } from './endpoint.ts';
import { withSingleDrift } from './single-drift.ts';

export function canonicalEndpoint(spec: CanonicalEndpoint): Endpoint {
  const scale = effectScale('treatment effect', false, spec.theta, 0, 'theta');
  return withSingleDrift(1, {
    scale,
    unit: 'information',
    arms: 2,
    shares: sharesOf(1),
    varianceRatio: 1,
    stagewise: () => spec,
    fixedDrift: (information, effect) => scale.toTheta(effect) * Math.sqrt(information),
    effectRange: { lower: -Infinity, upper: Infinity },
    smallSize: 0,
  });
}
