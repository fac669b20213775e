// A published table of simulations, as requests and the figures that were printed for them.
import type { Figure, SimulationResult } from '../../../schemas/simulation/result.ts';

export interface Entry {
  /** As a caller would send it, without replicates and seed. */
  request: object;
  column: string;
  printed: number;
  ours(result: SimulationResult): Figure | undefined;
}

export interface PaperRow {
  label: string;
  entries: Entry[];
}

export interface PaperTable {
  /** By which the command is asked for it. */
  name: string;
  title: string;
  /** What was assumed where the paper is silent, and what is known not to agree. */
  note?: string;
  replicates: number;
  rows: PaperRow[];
}

export interface Rerun {
  label: string;
  entries: { column: string; printed: number; ours: Figure }[];
}

/** A request that serves several entries is run once. */
export function rerunRow(
  { label, entries }: PaperRow,
  simulate: (request: object) => SimulationResult,
): Rerun {
  const results = new Map<object, SimulationResult>();
  return {
    label,
    entries: entries.map(({ request, column, printed, ours }) => {
      const result = results.get(request) ?? simulate(request);
      results.set(request, result);
      const figure = ours(result);
      if (!figure) throw new Error(`The result has no figure for ${column}.`);
      return { column, printed, ours: figure };
    }),
  };
}
