// A simulation as numbered chunks. A chunk depends on the spec and its number alone, and tallies are added
// in the order of their numbers, so the result is the same to the bit however the work is shared out.
import type { SimulationResult } from '../../schemas/simulation-result.ts';
import { Random } from '../numerics/random.ts';
import { noAnswer } from '../numerics/refusal.ts';
import type { Simulator } from './simulator.ts';
import { type SimulationSpec, simulatorOf } from './spec.ts';

const CHUNK_MICROSECONDS = 40_000;

/** About a quarter of an hour on one thread. */
export const MAX_CHUNKS = 20_000;

/** The sums of a chunk, or of the first so many chunks, by the number of their scenario. */
export type Sums = Record<number, number[]>;

/** `later` is of the chunks that follow those of `total`, which is changed. */
export function addSums(total: Sums, later: Sums): Sums {
  for (const [key, sums] of Object.entries(later)) {
    const earlier = total[Number(key)];
    total[Number(key)] = earlier ? earlier.map((sum, i) => sum + sums[i]) : sums;
  }
  return total;
}

export class Simulation {
  /** Over all scenarios. */
  readonly chunks: number;
  private readonly spec: SimulationSpec;
  private readonly simulators: Simulator[];
  private readonly chunkTrials: number[];
  private readonly chunkCounts: number[];

  /** Refuses a spec that is wrong, or that is too much work. */
  constructor(spec: SimulationSpec) {
    this.spec = spec;
    this.simulators = spec.truths.map((_, scenario) => simulatorOf(spec, scenario));
    this.chunkTrials = this.simulators.map(({ cost }) => Math.ceil(CHUNK_MICROSECONDS / cost));
    this.chunkCounts = this.chunkTrials.map((trials) => Math.ceil(spec.replicates / trials));
    this.chunks = this.chunkCounts.reduce((total, count) => total + count);
    if (this.chunks <= MAX_CHUNKS) return;
    const most = Math.min(...this.chunkTrials) * Math.floor(MAX_CHUNKS / spec.truths.length);
    throw noAnswer(
      '/replicates',
      `replicates is ${spec.replicates}, which for this trial and ${spec.truths.length} scenario(s) is more work than one job may hold. Ask for at most ${most}, or send fewer scenarios at a time.`,
    );
  }

  /** Every scenario uses the same streams, so it gives in a list what it gives alone. */
  runChunk(index: number): Sums {
    let scenario = 0;
    let block = index;
    while (block >= this.chunkCounts[scenario]) block -= this.chunkCounts[scenario++];
    const simulator = this.simulators[scenario];
    const size = this.chunkTrials[scenario];
    const random = new Random(this.spec.seed, block);
    simulator.ledger.tally.load();
    for (let left = Math.min(size, this.spec.replicates - block * size); left > 0; left--) {
      simulator.runTrial(random);
    }
    return { [scenario]: simulator.ledger.tally.save() };
  }

  result(total: Sums): SimulationResult {
    const { model, replicates, seed, listed } = this.spec;
    const scenarios = this.simulators.map((simulator, scenario) => {
      const { tally } = simulator.ledger;
      tally.load(total[scenario]);
      if (tally.trials.count !== replicates) throw new Error('A chunk is missing, or was counted twice.');
      return simulator.figures();
    });
    const run = { type: model.type, replicates, seed };
    if (!listed) return { ...run, ...scenarios[0] };
    const warnings = scenarios.flatMap((figures, i) =>
      figures.warnings.map(({ code, message }) => ({ code, message: `Scenario ${i + 1}: ${message}` })),
    );
    return { ...run, scenarios, warnings };
  }

  /** Every chunk on this thread. */
  run(): SimulationResult {
    const total: Sums = {};
    for (let index = 0; index < this.chunks; index++) addSums(total, this.runChunk(index));
    return this.result(total);
  }
}
