// Boundary crossing probabilities for given bounds (Jennison and Turnbull, chapter 19).

import { last, sum } from '../numerics/arrays.ts';
import type { Boundary } from './boundary.ts';
import { UNDER_NULL, type ZDistribution } from './distribution.ts';
import { chanceAbove, chanceBelow, chanceBetween } from './exits.ts';
import type { Interval } from './grid.ts';
import { DEEPEST_SD } from './grid.ts';
import { componentsOf, maximumStops, underNull } from './maximum.ts';
import { advance, type Paths, reweigh, type Start, startPaths } from './paths.ts';
import { continuationOf, regionsOf, type StoppingRule, standardisedRegions } from './regions.ts';

/** The chance of first stopping at each look, by reason. */
export interface Crossing {
  /** Z ≥ efficacy. */
  benefit: number[];
  /** Z ≤ the lower bound, which with two sides is −efficacy. */
  harm: number[];
  futility: number[];
  /** Reaching the last look and crossing nothing. */
  undecided: number;
  /** Whether `harm` is that of a harm bound, which stops without rejecting. */
  harmBound?: boolean;
}

/** The sub-density of the score on entering each look. */
export type SubDensities = Paths[];

/** Likelihood ratios stay well inside a double over this range of θ√I. */
const WIDEST_REWEIGHING = 16;

/** How many standard deviations a bound lies from the mean; 0 when it is absent or out of reach. */
export function depthOf(z: number, information: number, { start, theta }: Paths): number {
  const elapsed = information - start.information;
  const depth = Math.abs(z * Math.sqrt(information) - start.score - theta * elapsed) / Math.sqrt(elapsed);
  return depth <= DEEPEST_SD ? depth : 0;
}

/** For each look, the largest of the values at later looks. */
export function deepestAhead(depths: readonly number[]): number[] {
  const ahead = depths.map(() => 0);
  for (let k = depths.length - 2; k >= 0; k--) ahead[k] = Math.max(ahead[k + 1], depths[k + 1]);
  return ahead;
}

/** The deepest of the bounds at each look. A pair of bounds is asked for its upper tails alone. */
function depthsOf(rule: StoppingRule, from: Paths): number[] {
  return rule.information.map((at, k) => {
    const depth = (z: number): number => depthOf(z, at, from);
    if (!('looks' in rule)) return Math.max(depth(rule.efficacy[k]), depth(rule.futility[k]));
    const { efficacy, harm, futility } = rule.looks[k];
    return Math.max(depth(efficacy), depth(harm), depth(futility.lower), depth(futility.upper));
  });
}

/** Follows `from` through the looks, all of which lie after it. */
export function trace(rule: StoppingRule, from: Paths, thetaSpread = 0): SubDensities {
  const { information, looks } = regionsOf(rule);
  const depths = deepestAhead(depthsOf(rule, from));
  const densities = [from];
  for (let k = 0; k < information.length - 1; k++) {
    const coverage = { depth: depths[k], thetaSpread };
    densities.push(
      advance(densities[k], information[k], continuationOf(looks[k]), information[k + 1], coverage),
    );
  }
  return densities;
}

export function crossingAlong(rule: StoppingRule, densities: SubDensities): Crossing {
  const { information, looks, harmBound } = regionsOf(rule);
  const within = (k: number, { lower, upper }: Interval): number =>
    chanceBetween(densities[k], information[k], lower, upper);
  return {
    benefit: densities.map((paths, k) => chanceAbove(paths, information[k], looks[k].efficacy)),
    harm: densities.map((paths, k) => chanceBelow(paths, information[k], looks[k].harm)),
    futility: densities.map((_, k) => within(k, looks[k].futility)),
    undecided: sum(continuationOf(last(looks)).map((interval) => within(looks.length - 1, interval))),
    harmBound,
  };
}

/** Crossing probabilities under θ, from the trial's beginning or from `start`. */
export function crossing(rule: StoppingRule, theta: number, start?: Start): Crossing {
  return crossingAlong(rule, trace(rule, startPaths(theta, start)));
}

/** The same under any distribution of z. `traced` saves the pass if it was made under the same drift. */
export function crossingUnder(
  rule: StoppingRule,
  distribution: ZDistribution,
  traced?: SubDensities,
): Crossing {
  const components = componentsOf(distribution);
  if (components && 'efficacy' in rule)
    return { ...maximumStops(rule, components), harm: rule.efficacy.map(() => 0) };
  if (!('drift' in distribution)) return crossing(standardisedRegions(rule, distribution), 0);
  return traced?.[0].theta === distribution.drift
    ? crossingAlong(rule, traced)
    : crossing(rule, distribution.drift);
}

/** Under the null, for the statistic that has this distribution under an effect. */
export function crossingUnderNull(boundary: Boundary, distribution: ZDistribution): Crossing {
  const components = componentsOf(distribution);
  return crossingUnder(
    boundary,
    components ? { ...distribution, maximum: underNull(components) } : UNDER_NULL,
  );
}

/** The densities under any θ. One pass serves all θ from `lowest` to `highest`; others get their own. */
export function densitiesOver(
  boundary: Boundary,
  lowest: number,
  highest: number,
  start?: Start,
): (theta: number) => SubDensities {
  const shareable = (highest - lowest) * Math.sqrt(last(boundary.information)) <= WIDEST_REWEIGHING;
  let shared: SubDensities | undefined;
  return (theta) => {
    if (!shareable || theta < lowest || theta > highest) return trace(boundary, startPaths(theta, start));
    shared ??= trace(boundary, startPaths((lowest + highest) / 2, start), (highest - lowest) / 2);
    return shared.map((paths) => reweigh(paths, theta));
  };
}

/** The chance of rejecting at each look, in either direction. */
export function rejections({ benefit, harm, harmBound }: Crossing): number[] {
  return harmBound ? benefit : benefit.map((chance, k) => chance + harm[k]);
}

/** 1 − power, summed from its parts so that it stays exact when tiny. */
export function missChance({ harm, futility, undecided }: Crossing): number {
  return sum(harm) + sum(futility) + undecided;
}

/** The expected value of a quantity known at each look, such as the sample size, when the trial ends. */
export function expectedAtStop({ benefit, harm, futility }: Crossing, values: readonly number[]): number {
  const final = last(values);
  let saved = 0;
  for (let k = 0; k < values.length - 1; k++) {
    saved += (benefit[k] + harm[k] + futility[k]) * (final - values[k]);
  }
  return final - saved;
}
