import { EfficiencyRequest } from '../../schemas/optimal/efficiency.ts';
import { OptimalRequest } from '../../schemas/optimal/optimal.ts';
import { planOptimal } from '../../src/optimal/design.ts';
import { efficiencyOf } from '../../src/optimal/efficiency.ts';
import { normaliseOptimal } from '../../src/optimal/normalise.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

const readOptimal = validatorFor(OptimalRequest);
const readEfficiency = validatorFor(EfficiencyRequest);

/** An optimal design from a request as a caller would write it, without the HTTP. */
export const optimal = (request: object) => planOptimal(normaliseOptimal(readOptimal(request)));

export const efficiency = (design, minimize = {}) => efficiencyOf(design, readEfficiency({ minimize }));
