// One search for each value of `within`, with what a statistician should know about its answer.
import type { Warning } from '../../schemas/common.ts';
import type { SequentialSpec } from '../../schemas/design/design.ts';
import type { OptimalSpec } from '../../schemas/optimal/optimal.ts';
import { noAnswer, quoted } from '../refusal.ts';
import { asBounds, closed, islandLook } from './as-bounds.ts';
import { bestShape, bestShapeAt, DELTAS, shapeInflationRange } from './best-shape.ts';
import { type BayesTest, bestTests, TAMER_CRITERION } from './best-test.ts';
import { priorOf, type Traced } from './criterion.ts';
import { bestOverInflation, inflationRange, LARGEST_INFLATION, SMALLEST_INFLATION } from './inflation.ts';
import { attempt, inflationAt, objectiveOf, type Problem } from './problem.ts';
import { familiesOf, shapeSolver } from './shapes.ts';
import { isSplit, maySplit } from './split-region.ts';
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

/** The better of the widened Bayes rule and the power family's best. `best` is the best rule, if it is known. */
function nearestBounds(problem: Problem, best: BayesTest | undefined, stated?: StatedSize): Found {
  const testAt = bestTests(problem);
  const widenedAt = (inflation: number): Traced | undefined =>
    attempt(problem, () => asBounds(problem, testAt(inflation)));
  const widened = stated ? widenedAt(stated.inflation) : bestOverInflation(problem, widenedAt);
  const [found] = [
    widened && induced(problem, widened, stated),
    attempt(problem, () => searchShapes(problem, true, stated)),
  ]
    .filter((candidate) => candidate !== undefined)
    .sort((one, other) => objectiveOf(problem, one.test) - objectiveOf(problem, other.test));
  const reason = best
    ? 'The best rule of all is not a pair of bounds: it would stop with the same decision above and below where it goes on.'
    : 'The best rule of all is not known: for this criterion it may go on in separate ranges of z, as no pair of bounds does.';
  if (!found) throw noAnswer('/minimize', `${reason} ${TAMER_CRITERION}`);
  const excess = best && objectiveOf(problem, found.test) / objectiveOf(problem, best) - 1;
  if (excess === undefined || excess > NEGLIGIBLE_EXCESS) {
    const distance = excess ? `; its objective is ${Number((100 * excess).toPrecision(2))}% higher` : '';
    const message = `${reason} This is the best pair of bounds found${distance}.`;
    found.warnings.push({ code: 'near-optimal', message });
  }
  return found;
}

function searchAll(problem: Problem, stated?: StatedSize): Found {
  const { looks, criterion } = problem;
  stated?.check(inflationRange(looks));
  const testAt = bestTests(problem);
  const solve = (): BayesTest => (stated ? testAt(stated.inflation) : bestOverInflation(problem, testAt));
  // Where a region splits, the error rates jump with the costs, and no costs may give them.
  const best =
    criterion.type !== 'minimax' && maySplit(priorOf(criterion, 1), 1) ? attempt(problem, solve) : solve();
  if (!best || isSplit(best)) return nearestBounds(problem, undefined, stated);
  return islandLook(best) < 0 ? induced(problem, closed(best), stated) : nearestBounds(problem, best, stated);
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
