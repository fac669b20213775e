import type { Random } from '../numerics/random.ts';
import type { SimulationCounts } from './counts.ts';

/** One design under one truth. A trial depends on the random numbers alone, never on the trials before it. */
export interface Simulator {
  readonly counts: SimulationCounts;
  /** About how many microseconds a trial takes. It sets the size of a chunk, so a change moves the results. */
  readonly cost: number;
  runTrial(random: Random): void;
}

/** A design with its bounds solved, ready for any truth. A refusal points into the truth. */
export type Prepared<Truth> = (truth: Truth) => Simulator;

/** A request with its design solved, and without the fields that say how often and under which truths it is run. */
export type ModelOf<Request, Design> = Omit<
  Request,
  'design' | 'truth' | 'scenarios' | 'replicates' | 'seed'
> & {
  design: Design;
};

/** θ, or 0 where it differs from 0 only by the rounding of terms of this size, as 0.3 − 0.4 + 0.1 does. */
export function snapToNull(theta: number, size: number): number {
  return Math.abs(theta) <= 1e-12 * Math.abs(size) ? 0 : theta;
}
