// The estimate for the hypothesis selected after stage 1 that is unbiased given that selection, and has the least
// variance (Cohen and Sackrowitz 1989; Kimani, Todd and Stallard 2013; Robertson, Prevost and Bowden 2016).
// It is the mean of the second stage's estimate Y given the sufficient statistic. With that held fixed, raising Y
// by d lowers each first-stage estimate by its covariance with the selected one, times d / var(Y). Y is normal about the
// pooled estimate, and is cut to the range in which the same selection would have been made and the trial gone on.
import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import { density, upperTail } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import type { CombinationTest } from '../combination/combination.ts';
import { isMeasured, type MeasuredStage, pooledTheta } from '../combination/estimation.ts';
import { endpointOrDefault } from '../stages/read-stages.ts';
import { activeAt, type StagesByHypothesis } from './by-hypothesis.ts';
import type { IntersectionTest } from './intersections.ts';
import { firstStageCorrelation } from './plan-dunnett.ts';

/** In standard deviations of Y. Beyond this a normal tail is as good as an exponential one. */
const FAR = 30;

/** The mean of a standard normal that is cut to a range. */
function truncatedMean(lower: number, upper: number): number {
  if (lower + upper < 0) return -truncatedMean(-upper, -lower);
  if (upper - lower < 1e-6) return (lower + upper) / 2;
  if (lower > FAR) return Math.min(lower + 1 / lower, (lower + upper) / 2);
  return (density(lower) - density(upper)) / (upperTail(lower) - upperTail(upper));
}

function checkSelection(test: CombinationTest, results: StagesByHypothesis): MeasuredStage[][] {
  const carriedOn = results.filter((stages) => stages.length > 1).length;
  if (test.stages !== 2 || carriedOn > 1) {
    throw invalid(
      '/selectedBy',
      'selectedBy needs a trial of two stages that carries on one hypothesis. For other trials read simultaneousInterval, and leave it out.',
    );
  }
  return results.map((stages, i) => {
    if (stages.every(isMeasured)) return [...stages];
    throw invalid(
      `/hypotheses/${i}/stages`,
      'selectedBy needs an estimate from every stage of every hypothesis. Send estimate and standardError, or summaries.',
    );
  });
}

/** The range of d in which the test of all hypotheses neither rejects nor crosses a futility bound at stage 1. */
function goingOn(test: CombinationTest, zAt: (d: number) => number, reach: number): [number, number] {
  const decisionAt = (d: number): string => {
    const z = zAt(d);
    return test.decide(0, test.term(0, z), z);
  };
  const edge = (side: 1 | -1, decision: string): number => {
    if (decisionAt(0) === decision || decisionAt(side * reach) !== decision) return side * Infinity;
    const search = {
      sought: 'the edge of the first stage’s bound',
      start: 0.1,
      lower: 0,
      upper: 1,
      residual: Infinity,
    };
    return side * reach * findRoot((x) => (decisionAt(side * reach * x) === decision ? 1 : -1), search);
  };
  return [edge(-1, 'stop-efficacy'), test.binding ? edge(1, 'stop-futility') : Infinity];
}

/** By hypothesis. Empty until the second stage is in. */
export function selectedEstimates(
  request: ClosedTestRequest,
  test: CombinationTest,
  intersection: IntersectionTest,
  results: StagesByHypothesis,
): (number | undefined)[] {
  if (!request.selectedBy) return [];
  const measured = checkSelection(test, results);
  const chosen = measured.findIndex((stages) => stages.length > 1);
  if (chosen < 0) return [];
  const [first, second] = measured[chosen];
  const correlation = firstStageCorrelation(request)[chosen];
  // How fast each first-stage z falls as d rises.
  const slopes = correlation.map((rho) => (rho * second.information) / Math.sqrt(first.information));
  const ranked = (j: number, value: number): number =>
    request.selectedBy === 'largest-z' ? value : value / Math.sqrt(measured[j][0].information);
  const sd = Math.sqrt(first.information / (second.information * (first.information + second.information)));
  const all = activeAt(results, 0);
  const globalZ = (d: number): number => {
    const z = measured.map(([stage], j) => stage.z - slopes[j] * d);
    intersection.load(0, z, all);
    return all === 1 ? z[0] : intersection.zOf(all);
  };
  let [lower, upper] = goingOn(test, globalZ, 12 / slopes[chosen]);
  measured.forEach(([rival], j) => {
    const lead = ranked(chosen, first.ratio) - ranked(j, rival.ratio);
    if (lead < -1e-9 * Math.abs(ranked(j, rival.ratio))) {
      throw noAnswer(
        '/selectedBy',
        `selectedBy is ${request.selectedBy}, but at stage 1 ${request.hypotheses[j].name} was ahead of ${request.hypotheses[chosen].name} by ${quoted(-lead)}. The estimate holds only under the rule that was followed. Leave it out.`,
      );
    }
    const closing = ranked(chosen, slopes[chosen]) - ranked(j, slopes[j]);
    if (closing > 0) upper = Math.min(upper, Math.max(0, lead) / closing);
    if (closing < 0) lower = Math.max(lower, Math.max(0, lead) / closing);
  });
  const pooled = pooledTheta([first, second]);
  const standard = (d: number): number => (pooledTheta([second]) + d - pooled) / sd;
  const theta = pooled + sd * truncatedMean(standard(lower), standard(upper));
  return results.map((_, i) =>
    i === chosen ? endpointOrDefault(request.endpoint).scale.toEffect(theta) : undefined,
  );
}
