// A simulation as numbered chunks. A chunk depends on the spec and its number alone, and tallies are added
// in the order of their numbers, so the result is the same to the bit however the work is shared out.

import type { SimulationResult } from '../../schemas/simulation/result.ts';
import { sum } from '../numerics/arrays.ts';
import { Random } from '../numerics/random.ts';
import { noAnswer } from '../refusal.ts';
import { figuresOf } from './figures.ts';
import { type CombiningModel, fisherWarnings } from './fisher-warnings.ts';
import type { Simulator } from './simulator.ts';
import { type SimulationSpec, simulatorsOf } from './spec.ts';

const CHUNK_MICROSECONDS = 40_000;

/** About a quarter of an hour on one thread. */
export const MAX_CHUNKS = 20_000;

/** The sums of a chunk, or of the first so many chunks, by the number of their scenario. */
export type Sums = Record<number, number[]>;

/** `later` is of the chunks that follow those of `total`, which is changed. */
export function addSums(total: Sums, later: Sums): Sums {
  for (const [key, sums] of Object.entries(later)) {
    const earlier = total[Number(key)];
    total[Number(key)] = earlier ? earlier.map((value, i) => value + sums[i]) : sums;
  }
  return total;
}

function trialsInChunk({ cost }: Simulator): number {
  if (cost <= 2 * CHUNK_MICROSECONDS) return Math.ceil(CHUNK_MICROSECONDS / cost);
  throw noAnswer(
    '',
    'One trial of this kind is too slow to simulate. Use fewer looks or subjects, planned information time, or re-estimation at the last interim look only (atLooks).',
  );
}

export class Simulation {
  /** Over all scenarios. */
  readonly chunks: number;
  private readonly spec: SimulationSpec;
  private readonly simulatorOf: (scenario: number) => Simulator;
  private readonly chunkTrials: number[];
  private readonly chunkCounts: number[];
  /** Only one scenario holds room for its subjects at a time. */
  private current?: { scenario: number; simulator: Simulator };

  /** Refuses a spec that is wrong, or that is too much work. */
  constructor(spec: SimulationSpec) {
    this.spec = spec;
    this.simulatorOf = simulatorsOf(spec);
    this.chunkTrials = spec.truths.map((_, scenario) => trialsInChunk(this.simulatorOf(scenario)));
    this.chunkCounts = this.chunkTrials.map((trials) => Math.ceil(spec.replicates / trials));
    this.chunks = sum(this.chunkCounts);
    if (this.chunks <= MAX_CHUNKS) return;
    const most = Math.min(...this.chunkTrials) * Math.floor(MAX_CHUNKS / spec.truths.length);
    const fewer =
      spec.truths.length > 1 ? `, or send fewer than ${spec.truths.length} scenarios at a time` : '';
    throw noAnswer(
      '/replicates',
      `replicates is ${spec.replicates}, which for this trial is more work than one job may hold. Ask for at most ${most}${fewer}.`,
    );
  }

  /** Every scenario uses the same streams, so it gives in a list what it gives alone. */
  runChunk(index: number): Sums {
    let scenario = 0;
    let block = index;
    while (block >= this.chunkCounts[scenario]) block -= this.chunkCounts[scenario++];
    if (this.current?.scenario !== scenario)
      this.current = { scenario, simulator: this.simulatorOf(scenario) };
    const { simulator } = this.current;
    const size = this.chunkTrials[scenario];
    const random = new Random(this.spec.seed, block);
    simulator.counts.tally.load();
    for (let left = Math.min(size, this.spec.replicates - block * size); left > 0; left--) {
      simulator.runTrial(random);
    }
    return { [scenario]: simulator.counts.tally.save() };
  }

  result(total: Sums): SimulationResult {
    const { type, truths, replicates, seed, listed, model } = this.spec;
    const slips = [...(this.spec.slips ?? []), ...fisherWarnings(model as CombiningModel)];
    const scenarios = truths.map((_, scenario) => {
      const { counts } = this.simulatorOf(scenario);
      counts.tally.load(total[scenario]);
      if (counts.tally.trials.count !== replicates)
        throw new Error('A chunk is missing, or was counted twice.');
      return figuresOf(counts);
    });
    const run = { type, replicates, seed };
    if (!listed) return { ...run, ...scenarios[0], warnings: [...slips, ...scenarios[0].warnings] };
    const warnings = scenarios.flatMap((figures, i) =>
      figures.warnings.map(({ code, message }) => ({ code, message: `Scenario ${i + 1}: ${message}` })),
    );
    return { ...run, scenarios, warnings: [...slips, ...warnings] };
  }

  /** Every chunk on this thread. */
  run(): SimulationResult {
    const total: Sums = {};
    for (let index = 0; index < this.chunks; index++) addSums(total, this.runChunk(index));
    return this.result(total);
  }
}
