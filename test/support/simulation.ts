import { expect } from 'vitest';
import { SimulationRequest } from '../../schemas/simulation.ts';
import type { Figure } from '../../schemas/simulation-result.ts';
import { Refusal } from '../../src/numerics/refusal.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { Simulation } from '../../src/simulation/run.ts';
import { specOf } from '../../src/simulation/spec.ts';

const readRequest = validatorFor(SimulationRequest);

/** A simulation from a request as a caller would write it. The spec goes through JSON, as it does to a worker. */
export const simulation = (request: object, stored?) =>
  new Simulation(JSON.parse(JSON.stringify(specOf(readRequest(request), stored))));

export const simulate = (request: object, stored?) => simulation(request, stored).run();

/** The first fault of a request that must be refused. */
export function refusal(request: object, stored?) {
  try {
    simulation(request, stored);
  } catch (error) {
    if (error instanceof Refusal) return { kind: error.kind, ...error.faults[0] };
    throw error;
  }
  throw new Error('The request was not refused.');
}

/** Within four Monte Carlo standard errors, and `slack` for a reference that is rounded or itself simulated. */
export function expectNear(figure: Figure | undefined, wanted: number, slack = 1e-9) {
  const { estimate = Number.NaN, standardError = 0 } = figure ?? {};
  expect(Math.abs(estimate - wanted), `${estimate} ± ${standardError}, wanted ${wanted}`).toBeLessThanOrEqual(
    4 * standardError + slack,
  );
}
