// A simulated estimate that is exactly normal.
import type { CanonicalEndpoint } from '../../../schemas/design/endpoints.ts';
import { LargeSampleData } from '../two-arm/large-sample-data.ts';
import type { EndpointSimulation } from './entry.ts';

export function canonicalSimulation(spec: CanonicalEndpoint): EndpointSimulation {
  return {
    truthFields: ['theta'],
    data: ({ endpoint }, { theta = spec.theta }) =>
      new LargeSampleData(spec, endpoint.scale.toTheta(theta), endpoint.informationAt(1)),
    exactlyNormal: true,
  };
}
