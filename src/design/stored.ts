// Reading a stored design back onto the scales that the mathematics uses.
import type { SequentialDesign } from '../../schemas/design/design.ts';
import { endpointOf } from '../endpoints/index.ts';
import type { Boundary } from '../sequential/boundary.ts';
import type { BoundScales } from './bounds/scales.ts';

/** What monitoring needs of a design. */
export type MonitoredDesign = Pick<SequentialDesign, 'spec' | 'drift' | 'looks' | 'information'>;

/** The planned bounds, with information as fractions, so that θ is the drift. */
export function plannedBoundary({ spec, looks }: MonitoredDesign): Boundary {
  return {
    sides: spec.sides,
    information: looks.map((look) => look.fraction),
    efficacy: looks.map((look) => look.efficacy?.z ?? Infinity),
    futility: looks.map((look) => look.futility?.z ?? -Infinity),
  };
}

export function scalesOf({ spec, information }: MonitoredDesign): BoundScales {
  const endpoint = endpointOf(spec.endpoint);
  return { endpoint, maxSize: endpoint.sizeAt(information.max) };
}
