// How far a stored design's expected size is from the least that its terms allow.

import type { Warning } from '../../schemas/common.ts';
import type { SequentialDesign } from '../../schemas/design/design.ts';
import type { Efficiency, EfficiencyRequest, ExpectedSize } from '../../schemas/optimal/efficiency.ts';
import { plannedBoundary, scalesOf } from '../design/stored.ts';
import { checkSingleDrift } from '../endpoints/single-drift.ts';
import { noAnswer, quoted } from '../refusal.ts';
import { crossing, missChance } from '../sequential/crossing.ts';
import { islandLook } from './as-bounds.ts';
import { bestTests, TAMER_CRITERION } from './best-test.ts';
import { normaliseCriterion, traced } from './criterion.ts';
import { LARGEST_INFLATION, SMALLEST_INFLATION } from './inflation.ts';
import { objectiveOf, type Problem, problemOf } from './problem.ts';
import { isSplit } from './split-region.ts';

/** The smallest β at which the search for the costs is known to hold. */
const SMALLEST_BETA = 1e-10;

/** For a design with a pipeline: the size at each stop, the type II error, and the Bayes rule of its kind. */
export type Delay = Pick<Problem, 'beta' | 'ruleAt'> & { sizes: readonly number[] };

function optimumAt(
  problem: Problem,
  inflation: number,
  delay?: Delay,
): { least: number; warnings: Warning[] } {
  const { looks, beta } = problem;
  // The first look alone has the power, and no test can stop sooner.
  const first = inflation * (delay?.sizes ?? looks)[0];
  if (looks.length === 1 || first >= 1) return { least: first, warnings: [] };
  if (inflation < SMALLEST_INFLATION || inflation > LARGEST_INFLATION) {
    throw noAnswer(
      '',
      `This design’s inflation factor is ${Number(inflation.toPrecision(10))}, and the optimum can be found from ${SMALLEST_INFLATION} to ${LARGEST_INFLATION}. Use POST /designs/optimal to see what its looks could give.`,
    );
  }
  if (beta < SMALLEST_BETA) {
    throw noAnswer(
      '',
      `This design’s type II error is ${quoted(beta)}, and the optimum can be found down to ${SMALLEST_BETA}. Compare a smaller design, or one for a smaller effect.`,
    );
  }
  const best = bestTests(problem)(inflation);
  if (isSplit(best)) {
    throw noAnswer(
      '/minimize',
      `For this criterion the best rule goes on in several separate ranges of z, and its size is not known. ${TAMER_CRITERION}`,
    );
  }
  const notBounds: Warning = {
    code: 'optimum-not-bounds',
    message:
      'For this criterion the best rule is not a pair of bounds, so no design can quite reach it. POST /designs/optimal gives the nearest.',
  };
  return { least: objectiveOf(problem, best), warnings: delay || islandLook(best) < 0 ? [] : [notBounds] };
}

function termsWarnings({ spec, looks }: SequentialDesign): Warning[] {
  if (looks.length === 1 || spec.futility?.binding) return [];
  return [
    spec.futility
      ? {
          code: 'non-binding-futility',
          message:
            'The optimum’s futility bound binds and this design’s does not. Part of the excess is the price of being free to overrule it.',
        }
      : {
          code: 'no-futility-bound',
          message:
            'The optimum stops for futility and this design cannot. That accounts for much of the excess at small effects.',
        },
  ];
}

export function efficiencyOf(
  design: SequentialDesign,
  request: EfficiencyRequest,
  delay?: Delay,
): Efficiency {
  const { spec, alpha, power, drift, inflationFactor, information } = design;
  const criterion = normaliseCriterion(request.minimize);
  if (spec.sides === 2) {
    throw noAnswer(
      '',
      `This design is two-sided, and the optimum is found among one-sided tests. Compare its one-sided counterpart, with sides: 1 and alpha: ${alpha / 2}.`,
    );
  }
  checkSingleDrift(scalesOf(design).endpoint, 'The search for an optimal design', '');
  const boundary = plannedBoundary(design);
  const beta = delay?.beta ?? missChance(crossing(boundary, drift));
  const problem = problemOf({
    looks: spec.looks,
    alpha,
    sides: 1,
    beta,
    criterion,
    maxSizeWeight: 0,
    ruleAt: delay?.ruleAt,
  });
  const { least, warnings } = optimumAt(problem, inflationFactor, delay);
  const own = objectiveOf(problem, traced(boundary, drift, delay?.sizes));
  const { endpoint, maxSize } = scalesOf(design);
  const sized = (objective: number): ExpectedSize => ({
    objective,
    information: objective * information.fixed,
    [endpoint.unit]: (objective * maxSize) / inflationFactor,
  });
  return {
    minimize: criterion,
    alpha,
    power,
    inflationFactor,
    design: sized(own),
    optimum: sized(least),
    excess: own / least - 1,
    warnings: [...termsWarnings(design), ...warnings],
  };
}
