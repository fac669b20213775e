// The part of a design that a simulation needs, whether it was stored or sent with the request.
import type { SequentialDesign } from '../../schemas/design.ts';
import type { DesignRequest } from '../../schemas/design-request.ts';
import { planDesign } from '../design/design.ts';
import { normaliseDesign } from '../design/normalise.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { invalid, Refusal } from '../numerics/refusal.ts';

export type SimulatedDesign = MonitoredDesign & Pick<SequentialDesign, 'rounded' | 'accrual' | 'sampleSize'>;

/** Runs `work`, moving the pointers of any refusal under `prefix`. */
export function under<Result>(prefix: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(
      error.kind,
      error.faults.map(({ pointer, detail }) => ({ pointer: prefix + pointer, detail })),
    );
  }
}

/** A stored design keeps the numbers that it was stored with. */
export function simulatedDesign(given: DesignRequest | string, stored?: SequentialDesign): SimulatedDesign {
  const design =
    typeof given === 'string' ? stored : under('/design', () => planDesign(normaliseDesign(given)));
  if (!design) throw invalid('/design', 'No design has this id. Post the design again to get its id.');
  const { spec, drift, looks, information, rounded, accrual, sampleSize } = design;
  return { spec, drift, looks, information, rounded, accrual, sampleSize };
}
