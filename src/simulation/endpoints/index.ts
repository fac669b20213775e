// The table of simulations by endpoint.

import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { entryFor, type PerEndpoint } from '../../endpoints/table.ts';
import { binarySimulation } from './binary.ts';
import { canonicalSimulation } from './canonical.ts';
import { countSimulation } from './count.ts';
import type { EndpointSimulation } from './entry.ts';
import { meanRatioSimulation, normalSimulation } from './normal.ts';
import { survivalSimulation } from './survival.ts';

const SIMULATIONS: PerEndpoint<EndpointSimulation> = {
  canonical: canonicalSimulation,
  normal: (spec) => (spec.scale === 'ratio' ? meanRatioSimulation(spec) : normalSimulation(spec)),
  binary: binarySimulation,
  count: countSimulation,
  survival: survivalSimulation,
};

export function endpointSimulation(spec: EndpointSpec): EndpointSimulation {
  return entryFor(SIMULATIONS, spec);
}
