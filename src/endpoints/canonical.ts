import type { CanonicalEndpoint } from '../../schemas/design/endpoints.ts';
import { type Endpoint, effectScale, sharesOf } from './endpoint.ts';

export function canonicalEndpoint(spec: CanonicalEndpoint): Endpoint {
  const scale = effectScale('treatment effect', false, spec.theta, 0, 'theta');
  return {
    scale,
    unit: 'information',
    shares: sharesOf(1),
    informationPerUnit: 1,
    fixedDrift: (information, effect) => scale.toTheta(effect) * Math.sqrt(information),
    effectRange: { lower: -Infinity, upper: Infinity },
    smallSize: 0,
  };
}
