// The part of a design that a simulation needs, whether it was stored or sent with the request.
import type { SequentialDesign } from '../../schemas/design.ts';
import type { DesignRequest } from '../../schemas/design-request.ts';
import type { StoredDesign } from '../../schemas/stored-design.ts';
import { planDesign } from '../design/design.ts';
import { normaliseDesign } from '../design/normalise.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { invalid, noAnswer, under } from '../numerics/refusal.ts';

export type SimulatedDesign = MonitoredDesign &
  Pick<SequentialDesign, 'accrual' | 'sampleSize' | 'inflationFactor'>;

/** A stored design keeps the numbers that it was stored with. Refuses one that is not of these kinds. */
export function storedAs<Design>(stored: StoredDesign | undefined, kinds: readonly string[]): Design {
  if (!stored) throw invalid('/design', 'No design has this id. Post the design again to get its id.');
  if (kinds.includes(stored.kind)) return stored as Design;
  throw noAnswer(
    '/design',
    `This is a ${stored.kind} design, and this type of simulation takes a ${kinds.join(' or ')} one.`,
  );
}

function essentials({
  spec,
  drift,
  looks,
  information,
  accrual,
  sampleSize,
  inflationFactor,
}: SimulatedDesign): SimulatedDesign {
  return { spec, drift, looks, information, accrual, sampleSize, inflationFactor };
}

export function simulatedDesign(given: DesignRequest | string, stored?: StoredDesign): SimulatedDesign {
  return essentials(
    typeof given === 'string'
      ? storedAs<SequentialDesign>(stored, ['group-sequential', 'optimal'])
      : under('/design', () => planDesign(normaliseDesign(given))),
  );
}
