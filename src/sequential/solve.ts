// Bounds found look by look from the error that each may spend (Lan and DeMets 1983; Jennison and Turnbull, 7.3).

import { upperQuantile } from '../numerics/normal.ts';
import type { Boundary, Sides } from './boundary.ts';
import { deepestAhead, depthOf, type SubDensities } from './crossing.ts';
import { type DistributionByLook, unstandardise, type ZDistribution } from './distribution.ts';
import { chanceAbove, solveAbove, solveBelow, solveWedge } from './exits.ts';
import { advance, type Paths, startPaths } from './paths.ts';
import { continuationOf, hasWedge, type LookRegions, lookRegions, standardisedLook } from './regions.ts';

/** A bound is given, or found from its chance of being crossed first (in each tail, for efficacy). */
export type BoundRule = { z: number } | { spend: number } | SpendWhatIsLeft;

/** An efficacy bound that spends what earlier looks have left of `spend`, but is never below `lowest`. */
export interface SpendWhatIsLeft {
  spend: number;
  lowest: number;
}

/** A smaller spend (z near 34) is beyond what doubles can integrate, and gives no bound. */
export const SMALLEST_SPEND = 1e-250;

/** Both bounds are obeyed throughout. For non-binding futility, solve for efficacy alone first. */
export interface BoundsProblem {
  sides: Sides;
  futilitySides?: 1;
  information: readonly number[];
  /** Spent under θ = 0. */
  efficacy: readonly BoundRule[];
  /** Spent under `spentUnder`. A futility bound never passes the efficacy bound. */
  futility: readonly BoundRule[];
  spentUnder: ZDistribution;
  /** A nearby solution, to start each search from. */
  guess?: Boundary;
}

export interface SolvedBounds {
  /** An efficacy bound below zero, down to −Infinity, shows that little was left to spend. */
  boundary: Boundary;
  /** The paths under the drift of `spentUnder`; under the null if that is a distribution by look. */
  densities: SubDensities;
}

export function givenBounds(values: readonly number[]): BoundRule[] {
  return values.map((z) => ({ z }));
}

/** A remainder of under a millionth is the error of the integration, and is not spent. */
export function leftOf({ spend }: SpendWhatIsLeft, spent: number): number {
  return spend - spent > 1e-6 * spend ? spend - spent : 0;
}

/** How deep in a tail of `paths` the bound lies; a spend counts only for the paths that it is spent under. */
function ruleDepth(rule: BoundRule, information: number, paths: Paths, spentUnder: number): number {
  if ('z' in rule) return depthOf(rule.z, information, paths);
  const counts = paths.theta === spentUnder && rule.spend >= SMALLEST_SPEND;
  return counts ? Math.max(0, upperQuantile(rule.spend)) : 0;
}

function depthsAhead(
  { information, efficacy, futility }: BoundsProblem,
  paths: Paths,
  theta: number,
): number[] {
  return deepestAhead(
    information.map((at, k) =>
      Math.max(
        ruleDepth(efficacy[k], at, paths, 0),
        ruleDepth(futility[k], at, paths, theta),
        'lowest' in efficacy[k] ? depthOf(efficacy[k].lowest, at, paths) : 0,
        // An efficacy bound not yet found lies near z = 2.
        'spend' in efficacy[k] ? depthOf(2, at, paths) : 0,
      ),
    ),
  );
}

/** The efficacy bound of each look in turn, from the paths under the null that reach it. */
function efficacySolver(problem: BoundsProblem): (k: number, paths: Paths) => number {
  const keepsCount = problem.efficacy.some((rule) => 'lowest' in rule);
  let spent = 0;
  const boundAt = (k: number, paths: Paths): number => {
    const rule = problem.efficacy[k];
    if ('z' in rule) return rule.z;
    const spend = 'lowest' in rule ? leftOf(rule, spent) : rule.spend;
    if (spend < SMALLEST_SPEND) return Infinity;
    const at = problem.information[k];
    if ('lowest' in rule && rule.lowest > -Infinity && chanceAbove(paths, at, rule.lowest) <= spend)
      return rule.lowest;
    const z = solveAbove(paths, at, spend, problem.guess?.efficacy[k] ?? upperQuantile(2 * spend));
    return problem.sides === 2 ? Math.max(0, z) : z;
  };
  return (k, paths) => {
    const z = boundAt(k, paths);
    if (keepsCount) spent += chanceAbove(paths, problem.information[k], z);
    return z;
  };
}

/** `spend` finds the bound that spends an error, below the efficacy bound. */
function futilityBound(
  problem: BoundsProblem,
  k: number,
  efficacy: number,
  spend: (error: number) => number,
): number {
  const rule = problem.futility[k];
  if ('z' in rule) return hasWedge(problem) && rule.z <= 0 ? -Infinity : Math.min(rule.z, efficacy);
  return rule.spend < SMALLEST_SPEND ? -Infinity : Math.min(spend(rule.spend), efficacy);
}

function solveWithDrift(problem: BoundsProblem, theta: number): SolvedBounds {
  const { sides, futilitySides, information } = problem;
  const densities = [startPaths(theta)];
  const depths = depthsAhead(problem, densities[0], theta);
  let nullPaths = theta !== 0 && problem.efficacy.some((rule) => 'spend' in rule) ? startPaths(0) : undefined;
  const nullDepths = nullPaths ? depthsAhead(problem, nullPaths, theta) : depths;
  const efficacyBound = efficacySolver(problem);
  const efficacy: number[] = [];
  const futility: number[] = [];

  for (let k = 0; k < information.length; k++) {
    const spend = (error: number): number => {
      if (hasWedge(problem)) return solveWedge(densities[k], information[k], error, efficacy[k]);
      const guess =
        problem.guess?.futility[k] ?? theta * Math.sqrt(information[k]) - upperQuantile(2 * error);
      return solveBelow(densities[k], information[k], error, guess);
    };
    efficacy.push(efficacyBound(k, nullPaths ?? densities[k]));
    futility.push(futilityBound(problem, k, efficacy[k], spend));
    if (k === information.length - 1) break;
    const region = continuationOf(lookRegions(problem, efficacy[k], futility[k]));
    const onward = (paths: Paths, depth: number): Paths =>
      advance(paths, information[k], region, information[k + 1], { depth, thetaSpread: 0 });
    densities.push(onward(densities[k], depths[k]));
    nullPaths &&= onward(nullPaths, nullDepths[k]);
  }
  return { boundary: { sides, information, efficacy, futility, futilitySides }, densities };
}

/** Futility is spent on the paths of W = (Z − mean) / sd, which have no drift and their own information. */
function solveByLook(problem: BoundsProblem, distribution: DistributionByLook): SolvedBounds {
  const { sides, futilitySides, information } = problem;
  const { information: own, mean, sd } = distribution;
  const densities = [startPaths(0)];
  let standardised = densities[0];
  const nullDepths = depthsAhead(problem, densities[0], Number.NaN);
  const depths = deepestAhead(
    problem.futility.map((rule, k) => ('spend' in rule ? ruleDepth(rule, own[k], standardised, 0) : 0)),
  );
  const efficacyBound = efficacySolver(problem);
  const efficacy: number[] = [];
  const futility: number[] = [];

  for (let k = 0; k < information.length; k++) {
    const spend = (error: number): number =>
      hasWedge(problem)
        ? solveWedge(standardised, own[k], error, efficacy[k], mean[k], sd?.[k])
        : unstandardise(distribution, k, solveBelow(standardised, own[k], error, -upperQuantile(2 * error)));
    efficacy.push(efficacyBound(k, densities[k]));
    futility.push(futilityBound(problem, k, efficacy[k], spend));
    if (k === information.length - 1) break;
    const look = lookRegions(problem, efficacy[k], futility[k]);
    const onward = (paths: Paths, at: readonly number[], regions: LookRegions, depth: number): Paths =>
      advance(paths, at[k], continuationOf(regions), at[k + 1], { depth, thetaSpread: 0 });
    densities.push(onward(densities[k], information, look, nullDepths[k]));
    standardised = onward(standardised, own, standardisedLook(look, distribution, k), depths[k]);
  }
  return { boundary: { sides, information, efficacy, futility, futilitySides }, densities };
}

export function solveBounds(problem: BoundsProblem): SolvedBounds {
  const { spentUnder } = problem;
  return 'drift' in spentUnder ? solveWithDrift(problem, spentUnder.drift) : solveByLook(problem, spentUnder);
}
