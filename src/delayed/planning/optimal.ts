// The delayed response test with the least expected number recruited (Hampson and Jennison 2013).
import type { Warning } from '../../../schemas/common.ts';
import type { DelayedSpec } from '../../../schemas/delayed/request.ts';
import type { Criterion } from '../../../schemas/optimal/optimal.ts';
import { meetingLook } from '../../design/bounds/health.ts';
import { criticalZ, fixedSize, givenSize } from '../../design/planning/sizing.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { type BayesTest, bestTests } from '../../optimal/best-test.ts';
import { bestOverInflation, inflationRange, type Range } from '../../optimal/inflation.ts';
import { inflationAt, objectiveOf, type Problem, problemOf } from '../../optimal/problem.ts';
import { isSplit } from '../../optimal/split-region.ts';
import { statedSize } from '../../optimal/stated-size.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import { finalLook } from '../rule.ts';
import { delayedBayesRule, heldBayesRule, ruleOf } from './bayes-rule.ts';
import type { SolvedDelayed } from './describe.ts';
import { checkPipelines, plannedLooks } from './pipelines.ts';

/** A fixed pipeline must leave this share of the recruitment after its look. */
const ROOM_LEFT = 1e-3;

/** What the decision analyses add to the work of one Bayes rule. */
const PIPELINE_PASSES = 3;

const NEAR_OPTIMAL: Warning = {
  code: 'near-optimal',
  message:
    'For this criterion the best rule of all goes on in several separate ranges of z. These bounds keep to one; they have the error rates stated, but may not be the best.',
};

/** The inflation factors at which the pipelines fit, and a stop at the first look has less than the power. */
function feasibleRange({ looks, fixedPipeline }: DelayedSpec, fixed: number): Range {
  const [{ observed, pipeline }] = looks;
  if (!fixedPipeline) return inflationRange([observed + pipeline]);
  const range = inflationRange([observed / Math.max(0, 1 - pipeline / fixed)]);
  const fitting = looks
    .slice(0, -1)
    .map((look) => look.pipeline / (fixed * (1 - look.observed) * (1 - ROOM_LEFT)));
  const lowest = Math.max(range.lowest, ...fitting);
  if (lowest < range.highest) return { ...range, lowest };
  const k = fitting.indexOf(Math.max(...fitting));
  throw noAnswer(
    `/looks/${k}/pipeline`,
    `pipeline is ${looks[k].pipeline} at look ${k + 1}, which overruns every trial with these looks that could save anything: a fixed design needs ${quoted(fixed)} in all. Pipelines below ${quoted(fixed * (1 - looks[k].observed))} there, or earlier looks, would leave room.`,
  );
}

function search(problem: Problem, range: Range, stated?: number): BayesTest {
  const testAt = bestTests(problem);
  const test = stated === undefined ? bestOverInflation(problem, testAt, range) : testAt(stated);
  const met = meetingLook(test.boundary, problem.looks.length - 1);
  if (met < 0) return test;
  throw noAnswer(
    `/looks/${met + 1}`,
    `The best test, at an inflation factor of ${quoted(inflationAt(problem, test.drift))}, always stops recruiting by look ${met + 1}, so look ${met + 2} would never come. Make look ${met + 1} with its pipeline the final analysis, or give a smaller maximum size.`,
  );
}

export function solveOptimal(spec: DelayedSpec, criterion: Criterion, endpoint: Endpoint): SolvedDelayed {
  const looks = spec.looks.map((look) => look.observed);
  const zAlpha = criticalZ(spec);
  const beta = 1 - spec.power;
  const problem: Problem = problemOf({
    looks,
    alpha: spec.alpha,
    sides: 1,
    beta,
    criterion,
    maxSizeWeight: 0,
    ruleAt: (bayes, costs, near) => {
      const decidedAt = plannedLooks(spec, sizeAt(bayes.drift)).map((look) => look.decidedAt);
      problem.charge(PIPELINE_PASSES);
      const delayed = { ...bayes, decidedAt };
      return spec.holdDecisionBounds
        ? heldBayesRule(delayed, { alpha: spec.alpha, beta }, costs, near)
        : delayedBayesRule(delayed, costs, near);
    },
  });
  const fixed = fixedSize(endpoint, problem.fixedDrift, zAlpha);
  const sizeAt = (drift: number): number => fixed * inflationAt(problem, drift);
  const stated = statedSize(
    { ...spec, looks: plannedLooks(spec, fixed).map((look) => look.decidedAt) },
    endpoint,
    fixed,
  );
  if (looks.length === 1) {
    stated?.check({ lowest: 1, highest: 1 });
    const rule = { looks: [finalLook(1, zAlpha)], rejectsAfterFutility: true };
    return { rule, drift: problem.fixedDrift, fixedSize: fixed, maxSize: fixed, objective: 1 };
  }

  const range = feasibleRange(spec, fixed);
  if (stated && stated.inflation > 1) checkPipelines(spec, stated.inflation * fixed);
  stated?.check(range);
  const test = search(problem, range, stated?.inflation);
  const maxSize = givenSize(spec, endpoint) ?? sizeAt(test.drift);
  checkPipelines(spec, maxSize);
  const rule = ruleOf(
    test.boundary,
    plannedLooks(spec, maxSize).map((look) => look.decidedAt),
    test.rule.cuts,
  );
  return {
    rule,
    drift: test.drift,
    fixedSize: fixed,
    maxSize,
    objective: objectiveOf(problem, test),
    warnings: isSplit(test) ? [NEAR_OPTIMAL] : [],
  };
}
