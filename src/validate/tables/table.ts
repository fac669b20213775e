// A published table of simulations, as requests and the figures that were printed for them.

import type { Figure, SimulationResult } from '../../../schemas/simulation/result.ts';
import { SimulationRequest } from '../../../schemas/simulation/simulation.ts';
import { validatorFor } from '../../service/validation/validator.ts';
import { Simulation } from '../../simulation/run.ts';
import { specOf } from '../../simulation/spec.ts';
import type { PaperVariant } from '../../simulation/two-arm/trial-plan.ts';

const readRequest = validatorFor(SimulationRequest);

export interface Entry {
  /** As a caller would send it, without replicates and seed. */
  request: object;
  variant?: PaperVariant;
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
  settings: { replicates: unknown; seed?: unknown },
): Rerun {
  const simulate = (request: object, variant?: PaperVariant): SimulationResult => {
    const spec = specOf(readRequest({ ...request, ...settings }));
    return new Simulation({ ...spec, model: Object.assign(spec.model, { variant }) }).run();
  };
  const results = new Map<object, SimulationResult>();
  return {
    label,
    entries: entries.map(({ request, variant, column, printed, ours }) => {
      const result = results.get(request) ?? simulate(request, variant);
      results.set(request, result);
      const figure = ours(result);
      if (!figure) throw new Error(`The result has no figure for ${column}.`);
      return { column, printed, ours: figure };
    }),
  };
}
