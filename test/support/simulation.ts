import { expect } from 'vitest';
import type { Figure } from '../../schemas/simulation/result.ts';
import { SimulationRequest } from '../../schemas/simulation/simulation.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { Simulation } from '../../src/simulation/run.ts';
import { specOf } from '../../src/simulation/spec.ts';
import { refusalOf } from './analysis.ts';

const readRequest = validatorFor(SimulationRequest);

/** A simulation from a request as a caller would write it. The spec goes through JSON, as it does to a worker. */
export const simulation = (request: object, stored?) =>
  new Simulation(JSON.parse(JSON.stringify(specOf(readRequest(request), stored))));

export const simulate = (request: object, stored?) => simulation(request, stored).run();

/** The first fault of a request that must be refused. */
export const refusal = (request: object, stored?) => refusalOf(() => simulation(request, stored));

/** Within four Monte Carlo standard errors, and `slack` for a reference that is rounded or itself simulated. */
export function expectNear(figure: Figure | undefined, wanted: number, slack = 1e-9) {
  const { estimate = Number.NaN, standardError = 0 } = figure ?? {};
  expect(Math.abs(estimate - wanted), `${estimate} ± ${standardError}, wanted ${wanted}`).toBeLessThanOrEqual(
    4 * standardError + slack,
  );
}
