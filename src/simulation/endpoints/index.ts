// The table of simulations by endpoint.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { entryFor, type PerEndpoint } from '../../endpoints/table.ts';
import { binarySimulation } from './binary.ts';
import { canonicalSimulation } from './canonical.ts';
import type { EndpointSimulation } from './entry.ts';
import { normalSimulation } from './normal.ts';
import { survivalSimulation } from './survival.ts';

const SIMULATIONS: PerEndpoint<EndpointSimulation> = {
  canonical: canonicalSimulation,
  normal: normalSimulation,
  binary: binarySimulation,
  survival: survivalSimulation,
};

export function endpointSimulation(spec: EndpointSpec): EndpointSimulation {
  return entryFor(SIMULATIONS, spec);
}
