import type { ScenarioFigures } from '../../schemas/simulation-result.ts';
import type { Random } from '../numerics/random.ts';
import type { Ledger } from './ledger.ts';

/** One design under one truth. A trial depends on the random numbers alone, never on the trials before it. */
export interface Simulator {
  readonly ledger: Ledger;
  /** About how many microseconds a trial takes. It sets the size of a chunk, so a change moves the results. */
  readonly cost: number;
  runTrial(random: Random): void;
  figures(): ScenarioFigures;
}
