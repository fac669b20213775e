// The Bayes rule of a trial whose responses are known at once, and its error rates.
import { last, sum } from '../numerics/arrays.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { densitiesOver } from '../sequential/crossing.ts';
import { chanceAbove, chanceBelow, chanceBetween } from '../sequential/exits.ts';
import type { Interval } from '../sequential/grid.ts';
import type { ErrorRates } from './cost-search.ts';
import { continuationScores, type Stage } from './induction.ts';
import { bayesCut, type Costs, decisionRisk, type Prior, priorLikelihood, referenceDrift } from './losses.ts';

export interface BayesProblem {
  /** Fractions of the information at which z has mean `drift`. */
  looks: readonly number[];
  drift: number;
  prior: Prior;
  /** Admit only rules that reject above where they go on and accept below it. */
  boundsOnly?: boolean;
}

export interface BayesRule extends ErrorRates {
  /** The trial goes on between these bounds. */
  boundary: Boundary;
  /** On stopping it rejects at or above these z values, which nearly always lie between the bounds. */
  cuts: number[];
  regions: Interval[];
  /** The size counted on stopping at each look, where that is not its information. */
  sizes?: readonly number[];
  /** The stages that it was found from, where they are not those of `stagesOf`. */
  stages?: readonly Stage[];
}

export function stagesOf({ looks, drift, prior, boundsOnly }: BayesProblem, costs: Costs): Stage[] {
  return looks.map((information, k) => {
    const decidingAt = (cut: number): Stage => ({
      information,
      risk: decisionRisk(costs, drift, information, cut),
      sampling: (score) => (looks[k + 1] - information) * priorLikelihood(prior, drift, information, score),
      turningPoint: cut,
      bend: 0,
      decidingAt: boundsOnly ? decidingAt : undefined,
    });
    return decidingAt(bayesCut(costs, drift, information));
  });
}

function errorRates(boundary: Boundary, cuts: readonly number[], drift: number): ErrorRates {
  const { information, efficacy, futility } = boundary;
  const densitiesAt = densitiesOver(boundary, 0, drift);
  const rejecting = densitiesAt(0).map(
    (paths, k) =>
      chanceAbove(paths, information[k], Math.max(efficacy[k], cuts[k])) +
      chanceBetween(paths, information[k], cuts[k], futility[k]),
  );
  const accepting = densitiesAt(drift).map(
    (paths, k) =>
      chanceBelow(paths, information[k], Math.min(futility[k], cuts[k])) +
      chanceBetween(paths, information[k], efficacy[k], cuts[k]),
  );
  return { alpha: sum(rejecting), beta: sum(accepting) };
}

export function bayesRule(problem: BayesProblem, costs: Costs, near?: BayesRule): BayesRule {
  const { looks, drift } = problem;
  const stages = stagesOf(problem, costs);
  const regions = continuationScores(stages, referenceDrift(drift), near?.regions);
  const toZ = (score: number, k: number): number => score / Math.sqrt(looks[k]);
  const cuts = stages.map((stage, k) => toZ(stage.turningPoint, k));
  const boundary: Boundary = {
    sides: 1,
    information: looks,
    efficacy: [...regions.map(({ upper }, k) => toZ(upper, k)), last(cuts)],
    futility: [...regions.map(({ lower }, k) => toZ(lower, k)), last(cuts)],
  };
  const decided = problem.boundsOnly ? [...boundary.efficacy] : cuts;
  return { boundary, cuts: decided, regions, ...errorRates(boundary, decided, drift) };
}
