import { LRUCache } from 'lru-cache';
import type { SimulationResult } from '../../schemas/simulation/result.ts';
import type { SimulationRequest } from '../../schemas/simulation/simulation.ts';
import { addSums, Simulation, type Sums } from '../../src/simulation/run.ts';
import { type SimulationSpec, specOf } from '../../src/simulation/spec.ts';

export interface SimulationPlan {
  /** To be hashed, and handed back as JSON text. */
  spec: SimulationSpec;
  chunks: number;
}

/** The bounds and tables of the latest specs, kept between their chunks. */
const prepared = new LRUCache<string, Simulation>({
  max: 4,
  memoMethod: (spec) => new Simulation(JSON.parse(spec)),
});

function sumOf(tallies: readonly string[]): Sums {
  return tallies.reduce<Sums>((total, tally) => addSums(total, JSON.parse(tally)), {});
}

export const simulationTasks = {
  /** `design` is the stored design's JSON, when the request names one by its id. */
  planSimulation({ request, design }: { request: SimulationRequest; design?: string }): SimulationPlan {
    const spec = specOf(request, design === undefined ? undefined : JSON.parse(design));
    return { spec, chunks: new Simulation(spec).chunks };
  },
  simulateChunk: ({ spec, index }: { spec: string; index: number }): Sums =>
    prepared.memo(spec).runChunk(index),
  /** The tallies of the first so many chunks, in order, as one. */
  mergeTallies: ({ tallies }: { tallies: string[] }): Sums => sumOf(tallies),
  simulationResult: ({ spec, tallies }: { spec: string; tallies: string[] }): SimulationResult =>
    prepared.memo(spec).result(sumOf(tallies)),
};
