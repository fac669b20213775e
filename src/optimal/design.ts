// From a normalised spec to a finished optimal design.

import type { DesignResult, SequentialSpec } from '../../schemas/design/design.ts';
import type { OptimalSpec } from '../../schemas/optimal/optimal.ts';
import { describeDesign } from '../design/planning/describe.ts';
import { requestWarnings } from '../design/planning/plausibility.ts';
import { criticalZ, fixedSize } from '../design/planning/sizing.ts';
import { endpointOf } from '../endpoints/index.ts';
import { sum } from '../numerics/arrays.ts';
import { noAnswer } from '../refusal.ts';
import { type Crossing, crossing, missChance, rejections } from '../sequential/crossing.ts';
import type { Traced } from './criterion.ts';
import { inflationAt, objectiveOf, type Problem, problemOf } from './problem.ts';
import { search } from './search.ts';
import { statedSize } from './stated-size.ts';

export type OptimalResult = DesignResult & { spec: OptimalSpec & SequentialSpec; objective: number };

/** α and β hold to this, and to `RELATIVE_ERROR` of themselves. */
const ABSOLUTE_ERROR = 1e-7;
const RELATIVE_ERROR = 1e-5;

/** The last word on any search: the bounds as they will be stored must have the error rates. */
function checkErrorRates({ alpha, beta }: Problem, { boundary }: Traced, underAlternative: Crossing): void {
  const holds = (got: number, wanted: number): boolean =>
    Math.abs(got - wanted) <= Math.min(ABSOLUTE_ERROR, RELATIVE_ERROR * wanted);
  if (holds(sum(rejections(crossing(boundary, 0))), alpha) && holds(missChance(underAlternative), beta))
    return;
  throw noAnswer(
    '',
    `The best bounds do not hold alpha and the power to ${ABSOLUTE_ERROR}. Give a smaller inflation factor, or search within another family.`,
  );
}

export function planOptimal(request: OptimalSpec): OptimalResult {
  const { looks, alpha, sides, power, minimize, maxSizeWeight, within } = request;
  const problem = problemOf({ looks, alpha, sides, beta: 1 - power, criterion: minimize, maxSizeWeight });
  const endpoint = endpointOf(request.endpoint);
  const fixed = fixedSize(endpoint, problem.fixedDrift, criticalZ(request));
  const stated = statedSize(request, endpoint, fixed);
  const { test, families, warnings } = search(problem, within, stated);
  const { boundary, drift } = test;
  const underAlternative = crossing(boundary, drift);
  checkErrorRates(problem, test, underAlternative);

  const dropped = boundary.information.length < looks.length && { searchedLooks: looks };
  const spec = { ...request, looks: [...boundary.information], ...dropped, ...families };
  const maxSize = fixed * inflationAt(problem, drift);
  const result = describeDesign(spec, endpoint, {
    boundary,
    drift,
    underAlternative,
    fixedSize: fixed,
    maxSize,
  });
  return {
    spec,
    objective: objectiveOf(problem, test),
    ...result,
    warnings: [...warnings, ...result.warnings, ...requestWarnings(spec, endpoint, result)],
  };
}
