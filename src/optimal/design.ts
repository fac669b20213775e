// From a normalised spec to a finished optimal design.
import type { Warning } from '../../schemas/common.ts';
import type { DesignResult, SequentialSpec } from '../../schemas/design.ts';
import type { OptimalSpec } from '../../schemas/optimal.ts';
import { meetingLook } from '../design/bound-health.ts';
import { describeDesign } from '../design/describe-design.ts';
import { endpointOf } from '../design/endpoints/index.ts';
import { criticalZ, fixedSize } from '../design/sizing.ts';
import { sum } from '../numerics/arrays.ts';
import { noAnswer, quoted } from '../numerics/refusal.ts';
import { type Crossing, crossing, missChance, rejections } from '../sequential/crossing.ts';
import { bestShape, bestShapeAt, DELTAS, shapeInflationRange } from './best-shape.ts';
import {
  bestOverInflation,
  bestTests,
  inflationRange,
  LARGEST_INFLATION,
  SMALLEST_INFLATION,
} from './best-test.ts';
import { type Traced, traced } from './criterion.ts';
import { inflationAt, objectiveOf, type Problem, problemOf } from './problem.ts';
import { familiesOf, shapeSolver } from './shapes.ts';
import { type StatedSize, statedSize } from './stated-size.ts';

export type OptimalResult = DesignResult & { spec: OptimalSpec & SequentialSpec; objective: number };

interface Found {
  test: Traced;
  families: Pick<SequentialSpec, 'efficacy' | 'futility'>;
  warnings: Warning[];
}

/** α and β hold to this, and to `RELATIVE_ERROR` of themselves. */
const ABSOLUTE_ERROR = 1e-7;
const RELATIVE_ERROR = 1e-5;

function atLimit(name: string, value: number): Warning {
  return {
    code: 'optimum-at-limit',
    message: `The best ${name} is ${value}, the limit of the search: the criterion would go on falling beyond it. Check that it counts the effects that matter to you.`,
  };
}

/** The test up to the look at which its bounds meet. */
function endedAt({ boundary, drift }: Traced, met: number): Traced {
  const end = boundary.information[met];
  const information = boundary.information.slice(0, met + 1).map((fraction) => fraction / end);
  const z = (boundary.efficacy[met] + boundary.futility[met]) / 2;
  const closed = (bounds: readonly number[]): number[] => [...bounds.slice(0, met), z];
  return traced(
    { sides: 1, information, efficacy: closed(boundary.efficacy), futility: closed(boundary.futility) },
    drift * Math.sqrt(end),
  );
}

function searchAll(problem: Problem, stated?: StatedSize): Found {
  const { looks } = problem;
  const families = {
    efficacy: { family: 'optimal' },
    futility: { family: 'optimal', binding: true },
  } as const;
  stated?.check(inflationRange(looks));
  const test = stated ? bestTests(problem)(stated.inflation) : bestOverInflation(problem);
  const met = meetingLook(test.boundary, looks.length - 1);
  if (met >= 0) {
    const message = `The best test always stops by look ${met + 1} of the ${looks.length} asked for, so the design ends there, at ${quoted(looks[met])} of the maximum size allowed. A smaller maximum would use every look.`;
    return { test: endedAt(test, met), families, warnings: [{ code: 'looks-dropped', message }] };
  }
  const limits = [SMALLEST_INFLATION, LARGEST_INFLATION].filter(
    (limit) => !stated && Math.abs(inflationAt(problem, test.drift) - limit) < 1e-12,
  );
  return { test, families, warnings: limits.map((limit) => atLimit('inflation factor', limit)) };
}

function searchShapes(problem: Problem, withFutility: boolean, stated?: StatedSize): Found {
  stated?.check(shapeInflationRange(problem, withFutility));
  const shape = stated
    ? bestShapeAt(problem, withFutility, stated.inflation)
    : bestShape(problem, withFutility);
  const warnings = Object.entries(shape)
    .filter(([, delta]) => delta === DELTAS.lowest || delta === DELTAS.highest)
    .map(([bound, delta]) => atLimit(`${bound} delta`, delta));
  return { test: shapeSolver(problem)(shape), families: familiesOf(shape), warnings };
}

/** With one look every family is the fixed design. */
function fixedDesign(problem: Problem, stated?: StatedSize): Found {
  stated?.check({ lowest: 1, highest: 1 });
  const shape = { efficacy: 0 };
  return { test: shapeSolver(problem)(shape), families: familiesOf(shape), warnings: [] };
}

/** The last word on any search: the bounds as they will be stored must have the error rates. */
function checkErrorRates({ alpha, beta }: Problem, { boundary }: Traced, underAlternative: Crossing): void {
  const holds = (got: number, wanted: number): boolean =>
    Math.abs(got - wanted) <= Math.min(ABSOLUTE_ERROR, RELATIVE_ERROR * wanted);
  if (holds(sum(rejections(crossing(boundary, 0))), alpha) && holds(missChance(underAlternative), beta))
    return;
  throw noAnswer(
    '/minimize',
    'The best rule for this criterion is not a pair of bounds: it would stop with the same decision on both sides of where it goes on. Put weight on effects between 0 and 1, give a smaller inflation factor, or search within the power-family.',
  );
}

export function planOptimal(request: OptimalSpec): OptimalResult {
  const { looks, alpha, sides, power, minimize, maxSizeWeight, within } = request;
  const problem = problemOf({ looks, alpha, sides, beta: 1 - power, criterion: minimize, maxSizeWeight });
  const endpoint = endpointOf(request.endpoint);
  const fixed = fixedSize(endpoint, problem.fixedDrift, criticalZ(request));
  const stated = statedSize(request, endpoint, fixed);
  const search = (): Found => {
    if (looks.length === 1) return fixedDesign(problem, stated);
    return within === 'all'
      ? searchAll(problem, stated)
      : searchShapes(problem, within === 'power-family', stated);
  };
  const { test, families, warnings } = search();
  const { boundary, drift } = test;
  const underAlternative = crossing(boundary, drift);
  checkErrorRates(problem, test, underAlternative);

  const spec = { ...request, looks: [...boundary.information], ...families };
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
    warnings: [...warnings, ...result.warnings],
  };
}
