// The part of a design that a simulation needs, whether it was stored or sent with the request.

import type { DelayedPlan } from '../../schemas/delayed/design.ts';
import type { SequentialDesign } from '../../schemas/design/design.ts';
import type { DesignRequest } from '../../schemas/design/design-request.ts';
import type { RunningDesign } from '../delayed/rule.ts';
import { asOrdinary } from '../delayed/spec.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { normaliseGroupSequential, planGroupSequential } from '../equivalence/either.ts';
import { invalid, noAnswer, under } from '../refusal.ts';
import { METHOD_REVISION } from '../version.ts';

export type SimulatedDesign = MonitoredDesign &
  Pick<SequentialDesign, 'accrual' | 'sampleSize' | 'inflationFactor'>;

/** With `delayed`, the other fields give only the looks, the sizes and the endpoint. */
export type TwoArmDesign = SimulatedDesign & { delayed?: RunningDesign };

/** A stored design of any kind. Each simulator names the kinds that it can run, and refuses the rest. */
export interface StoredDesign {
  kind: string;
}

const SEQUENTIAL_KINDS = ['group-sequential', 'optimal'];

/** A stored design keeps the numbers that it was stored with. Refuses one that is not of these kinds. */
export function storedAs<Design>(stored: StoredDesign | undefined, kinds: readonly string[]): Design {
  if (!stored) throw invalid('/design', 'No design has this id. Post the design again to get its id.');
  if (kinds.includes(stored.kind)) return stored as Design;
  throw noAnswer(
    '/design',
    `The kind of this design is ${stored.kind}, and this type of simulation takes a ${kinds.join(' or ')} one.${stored.kind === 'graph' ? ' Give type: graph.' : ''}`,
  );
}

/** A design that is sent has no revision, and must share its job with the same design when that is stored. */
export function olderRevision(revision?: number): number | undefined {
  return revision === METHOD_REVISION ? undefined : revision;
}

function essentials({
  spec,
  drift,
  looks,
  information,
  accrual,
  sampleSize,
  inflationFactor,
  methodRevision,
}: SimulatedDesign): SimulatedDesign {
  return {
    spec,
    drift,
    looks,
    information,
    accrual,
    sampleSize,
    inflationFactor,
    methodRevision: olderRevision(methodRevision),
  };
}

export function simulatedDesign(
  given: DesignRequest | string,
  stored?: StoredDesign,
  kinds = SEQUENTIAL_KINDS,
): SimulatedDesign {
  return essentials(
    typeof given === 'string'
      ? storedAs<SequentialDesign>(stored, kinds)
      : under('/design', () => planGroupSequential(normaliseGroupSequential(given))),
  );
}

export function twoArmDesign(given: DesignRequest | string, stored?: StoredDesign): TwoArmDesign {
  const kinds = [...SEQUENTIAL_KINDS, 'delayed-response'];
  if (stored?.kind !== 'delayed-response') return simulatedDesign(given, stored, kinds);
  const design = storedAs<DelayedPlan>(stored, kinds);
  const { spec, drift, information, looks, rejectsAfterFutility } = design;
  return {
    ...essentials({ ...design, ...asOrdinary(design) }),
    delayed: { spec, drift, information, looks, rejectsAfterFutility },
  };
}
