// Hampson and Jennison's Bayes problem (Jennison 2022, 2.1). Stopping at look k costs the risk of the
// decision at Ĩₖ, and going on commits to recruiting Ĩₖ₊₁ − Ĩₖ more.

import { last, sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import type { BayesProblem, BayesRule } from '../../optimal/bayes-rule.ts';
import type { ErrorRates } from '../../optimal/cost-search.ts';
import { continuationScores, type Stage } from '../../optimal/induction.ts';
import { bayesCut, type Costs, decisionRisk, priorLikelihood, referenceDrift } from '../../optimal/losses.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import type { Interval } from '../../sequential/grid.ts';
import { accepting, rejecting, stopsOf } from '../outcomes.ts';
import type { DelayedRule } from '../rule.ts';

export interface DelayedProblem extends BayesProblem {
  decidedAt: readonly number[];
  /** No decision bound lies below this z. */
  floor?: number;
}

/** Bounds that meet at the last look, with a decision analysis after each. Either bound may lead to rejection. */
export function ruleOf(
  boundary: Boundary,
  decidedAt: readonly number[],
  cuts: readonly number[],
): DelayedRule {
  const looks = boundary.information.map((information, k) => ({
    information,
    decidedAt: decidedAt[k],
    efficacy: boundary.efficacy[k],
    futility: boundary.futility[k],
    decision: cuts[k],
  }));
  return { looks, rejectsAfterFutility: true };
}

export function delayedBayesRule(problem: DelayedProblem, costs: Costs, near?: BayesRule): BayesRule {
  const { looks, decidedAt, drift, prior, floor = -Infinity } = problem;
  const reference = referenceDrift(drift);
  // The risk is least at the Bayes cut and rises away from it, so a floor is the best bound that it allows.
  const cuts = decidedAt.map((at) => Math.max(floor, bayesCut(costs, drift, at) / Math.sqrt(at)));
  const stages = looks.map((information, k): Stage => {
    const cut = cuts[k] * Math.sqrt(decidedAt[k]);
    const pipeline = decidedAt[k] - information;
    return {
      information,
      risk: decisionRisk(costs, drift, decidedAt[k], cut),
      sampling: (score) =>
        (decidedAt[k + 1] - decidedAt[k]) * priorLikelihood(prior, drift, information, score),
      turningPoint: cut - reference * pipeline,
      bend: Math.sqrt(pipeline),
    };
  });
  const regions = continuationScores(stages, reference, near?.regions);
  const bounds = (side: keyof Interval): number[] => [
    ...regions.map((region, k) => region[side] / Math.sqrt(looks[k])),
    last(cuts),
  ];
  const boundary: Boundary = {
    sides: 1,
    information: looks,
    efficacy: bounds('upper'),
    futility: bounds('lower'),
  };
  const rule = ruleOf(boundary, decidedAt, cuts);
  const alpha = sum(stopsOf(rule, 0).map(rejecting));
  return {
    boundary,
    sizes: decidedAt,
    stages,
    cuts,
    regions,
    alpha,
    beta: sum(stopsOf(rule, drift).map(accepting)),
  };
}

/** On the search's scale, λ₀ reaches 0 this far below its usual ratio to λ₁. Any value gives the same design. */
const LOG_FREE_COST = -2;

/** About the rate at which α moves with x just above that point, so that the search meets no sharp corner. */
const SLACK_RATE = 0.05;

/**
 * The Bayes rule with every decision bound at z(α) or above. That alone may keep the type I error below α,
 * and the best rule then has λ₀ = 0. So that one search finds either case, λ₀ = max(0, eˣ − eᵒ), and below
 * x = o the `alpha` returned goes on rising as if the rule used what it leaves.
 */
export function heldBayesRule(
  problem: DelayedProblem,
  target: ErrorRates,
  costs: Costs,
  near?: BayesRule,
): BayesRule {
  const [zAlpha, zBeta] = [upperQuantile(target.alpha), upperQuantile(target.beta)];
  const above = costs.logTypeOne - (costs.logTypeTwo + 0.5 * (zAlpha ** 2 - zBeta ** 2) + LOG_FREE_COST);
  const logTypeOne = above > 0 ? costs.logTypeOne + Math.log(-Math.expm1(-above)) : -Infinity;
  const rule = delayedBayesRule({ ...problem, floor: zAlpha }, { ...costs, logTypeOne }, near);
  return above > 0 ? rule : { ...rule, alpha: Math.min(1, rule.alpha * (1 - SLACK_RATE * above)) };
}
