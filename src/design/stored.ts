// Reading a stored design back onto the scales that the mathematics uses.

import type { ObservedLook } from '../../schemas/design/boundaries.ts';
import type { SequentialDesign } from '../../schemas/design/design.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { endpointOf } from '../endpoints/index.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { type Alternative, byLook, withDrift } from './bounds/alternative.ts';
import { futilitySidesOf } from './bounds/families.ts';
import type { BoundScales } from './bounds/scales.ts';

/** A look in a trial's record: the size that was entered, and the bounds that were issued for it. */
export interface IssuedLook {
  entered: ObservedLook;
  fraction: number;
  spendingTime: number;
  efficacy: { z: number } | null;
  futility: { z: number } | null;
  harm?: { z: number } | null;
}

/** What monitoring needs of a design. */
export type MonitoredDesign = Pick<SequentialDesign, 'spec' | 'drift' | 'looks' | 'information'> & {
  /** Absent while a design is being planned. */
  methodRevision?: number;
  /** In a trial with a record: the looks so far. */
  issued?: readonly IssuedLook[];
};

/** A running trial keeps the monitoring rule that its design was stored with. */
export function isFirstRevision({ methodRevision }: MonitoredDesign): boolean {
  return methodRevision === 1;
}

/** The bounds of these looks, with information as fractions, so that θ is the drift. */
export function boundaryOf(
  spec: SequentialDesign['spec'],
  looks: readonly Omit<IssuedLook, 'entered' | 'spendingTime'>[],
): Boundary {
  return {
    sides: spec.sides,
    information: looks.map((look) => look.fraction),
    efficacy: looks.map((look) => look.efficacy?.z ?? Infinity),
    futility: looks.map((look) => look.futility?.z ?? -Infinity),
    futilitySides: futilitySidesOf(spec),
    harm: spec.harm && looks.map((look) => look.harm?.z ?? -Infinity),
  };
}

export function plannedBoundary({ spec, looks }: MonitoredDesign): Boundary {
  return boundaryOf(spec, looks);
}

const knownScales = new WeakMap<EndpointSpec, BoundScales & { information: number }>();

export function keepScales(spec: EndpointSpec, { endpoint, maxSize }: BoundScales): void {
  knownScales.set(spec, { endpoint, maxSize, information: endpoint.informationAt(maxSize) });
}

/** Kept for each design, since an endpoint may hold tables that are costly to make. */
export function scalesOf({ spec, looks, information: { max } }: MonitoredDesign): BoundScales {
  const known = knownScales.get(spec.endpoint);
  if (known?.information === max) return known;
  const unsized = known?.endpoint ?? endpointOf(spec.endpoint);
  // Information that has stopped growing does not tell the size.
  const maxSize = (unsized.sizedPlan && looks.at(-1)?.events) ?? unsized.sizeAt(max);
  const scales = { endpoint: unsized.sizedPlan?.settled(maxSize) ?? unsized, maxSize, information: max };
  knownScales.set(spec.endpoint, scales);
  return scales;
}

/** A design with a single drift keeps the one that it was stored with. */
export function alternativeOf(design: MonitoredDesign): Alternative {
  const scales = scalesOf(design);
  return scales.endpoint.singleDrift ? withDrift(design.drift, () => scales) : byLook(scales);
}
