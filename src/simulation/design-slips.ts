// A design that is sent inside a simulation is never shown, so its likely slips are told with the result.

import type { Warning } from '../../schemas/common.ts';
import { requestWarnings } from '../design/planning/plausibility.ts';
import { rescaledLookWarnings, statedLooks } from '../design/stated-looks.ts';
import { endpointOf } from '../endpoints/index.ts';
import { isEquivalence, oneSidedSpecs } from '../equivalence/tests.ts';
import type { SimulatedDesign } from './simulated-design.ts';

type Solved = Pick<SimulatedDesign, 'spec' | 'inflationFactor' | 'looks'>;

/** `sent` is the request's design or a stored one's id. A design that needs no solving has no `inflationFactor`. */
export function designSlips(sent: object | string, solved: object): Warning[] | undefined {
  if (typeof sent === 'string' || !('inflationFactor' in solved)) return undefined;
  const design = solved as Solved;
  const stated = statedLooks(sent);
  const [tested] = isEquivalence(design.spec) ? oneSidedSpecs(design.spec.endpoint) : [design.spec.endpoint];
  const slips = [
    ...requestWarnings(design.spec, endpointOf(tested), design),
    ...(stated ? rescaledLookWarnings(stated, design) : []),
  ];
  return slips.length > 0 ? slips : undefined;
}
