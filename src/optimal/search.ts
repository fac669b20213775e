// One search for each value of `within`, with what a statistician should know about its answer.
import type { Warning } from '../../schemas/common.ts';
import type { SequentialSpec } from '../../schemas/design.ts';
import type { OptimalSpec } from '../../schemas/optimal.ts';
import { noAnswer, quoted } from '../numerics/refusal.ts';
import { asBounds, closed, islandLook } from './as-bounds.ts';
import { bestShape, bestShapeAt, DELTAS, shapeInflationRange } from './best-shape.ts';
import { type BayesTest, bestTests, TAMER_CRITERION } from './best-test.ts';
import type { Traced } from './criterion.ts';
import { bestOverInflation, inflationRange, LARGEST_INFLATION, SMALLEST_INFLATION } from './inflation.ts';
import { attempt, inflationAt, objectiveOf, type Problem } from './problem.ts';
import { familiesOf, shapeSolver } from './shapes.ts';
import { splitLook } from './split-region.ts';
import type { StatedSize } from './stated-size.ts';

export interface Found {
  test: Traced;
  families: Pick<SequentialSpec, 'efficacy' | 'futility'>;
  warnings: Warning[];
}

const INDUCED: Found['families'] = {
  efficacy: { family: 'optimal' },
  futility: { family: 'optimal', binding: true },
};

/** A smaller share of the expected size is not worth a warning. */
const NEGLIGIBLE_EXCESS = 1e-7;

function atLimit(name: string, value: number): Warning {
  return {
    code: 'optimum-at-limit',
    message: `The best ${name} is ${value}, the limit of the search: the criterion would go on falling beyond it. Check that it counts the effects that matter to you.`,
  };
}

function searchShapes(problem: Problem, withFutility: boolean, stated?: StatedSize): Found {
  if (withFutility && problem.beta > 0.5) {
    throw noAnswer(
      '/power',
      `power is ${quoted(1 - problem.beta)}, but below 0.5 the power family’s futility bound lies above the design effect and may cross the efficacy bound. Give 0.5 or more, or within: all.`,
    );
  }
  stated?.check(shapeInflationRange(problem, withFutility));
  const shape = stated
    ? bestShapeAt(problem, withFutility, stated.inflation)
    : bestShape(problem, withFutility);
  const warnings = Object.entries(shape)
    .filter(([, delta]) => delta === DELTAS.lowest || delta === DELTAS.highest)
    .map(([bound, delta]) => atLimit(`${bound} delta`, delta));
  return { test: shapeSolver(problem)(shape), families: familiesOf(shape), warnings };
}

function induced(problem: Problem, test: Traced, stated?: StatedSize): Found {
  const inflation = inflationAt(problem, test.drift);
  const warnings = [SMALLEST_INFLATION, LARGEST_INFLATION]
    .filter((limit) => !stated && Math.abs(inflation - limit) < 1e-12)
    .map((limit) => atLimit('inflation factor', limit));
  const [used, asked] = [test.boundary.information.length, problem.looks.length];
  if (used < asked) {
    warnings.push({
      code: 'looks-dropped',
      message: `The best test always stops by look ${used} of the ${asked} asked for, so the design ends there, with an inflation factor of ${quoted(inflation)}.`,
    });
  }
  return { test, families: INDUCED, warnings };
}

/** When the best rule has an island, or is `split` at a look: the better of its widened form and the power family's best. */
function nearestBounds(problem: Problem, best: BayesTest, split: number, stated?: StatedSize): Found {
  const testAt = bestTests(problem);
  const widenedAt = (inflation: number): Traced | undefined =>
    attempt(problem, () => asBounds(problem, testAt(inflation)));
  const widened = stated ? asBounds(problem, best) : bestOverInflation(problem, widenedAt);
  const [nearest] = [
    widened && induced(problem, widened, stated),
    attempt(problem, () => searchShapes(problem, true, stated)),
  ]
    .filter((found) => found !== undefined)
    .map((found) => ({ found, excess: objectiveOf(problem, found.test) / objectiveOf(problem, best) - 1 }))
    .sort((one, other) => one.excess - other.excess);
  const reason = `The best rule of all is not a pair of bounds: at look ${(split < 0 ? islandLook(best) : split) + 1} it would stop with the same decision above and below scores at which it goes on.`;
  if (!nearest) throw noAnswer('/minimize', `${reason} ${TAMER_CRITERION}`);
  const { found, excess } = nearest;
  if (split >= 0 || excess > NEGLIGIBLE_EXCESS) {
    const distance = split < 0 ? `; its objective is ${Number((100 * excess).toPrecision(2))}% higher` : '';
    const message = `${reason} This is the best pair of bounds found${distance}.`;
    found.warnings.push({ code: 'near-optimal', message });
  }
  return found;
}

function searchAll(problem: Problem, stated?: StatedSize): Found {
  stated?.check(inflationRange(problem.looks));
  const testAt = bestTests(problem);
  const best = stated ? testAt(stated.inflation) : bestOverInflation(problem, testAt);
  const split = splitLook(best);
  if (split < 0 && islandLook(best) < 0) return induced(problem, closed(best), stated);
  return nearestBounds(problem, best, split, stated);
}

/** With one look every family is the fixed design. */
function fixedDesign(problem: Problem, stated?: StatedSize): Found {
  stated?.check({ lowest: 1, highest: 1 });
  const shape = { efficacy: 0 };
  return { test: shapeSolver(problem)(shape), families: familiesOf(shape), warnings: [] };
}

export function search(problem: Problem, within: OptimalSpec['within'], stated?: StatedSize): Found {
  if (problem.looks.length === 1) return fixedDesign(problem, stated);
  return within === 'all'
    ? searchAll(problem, stated)
    : searchShapes(problem, within === 'power-family', stated);
}
