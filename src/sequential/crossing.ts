// Boundary crossing probabilities for given bounds (Jennison and Turnbull, chapter 19).
import { last, sum } from '../numerics/arrays.ts';
import { type Boundary, continuation } from './boundary.ts';
import { chanceAbove, chanceBelow, chanceBetween } from './exits.ts';
import { DEEPEST_SD } from './grid.ts';
import { advance, type Paths, reweigh, type Start, startPaths } from './paths.ts';

/** The chance of first stopping at each look, by reason. */
export interface Crossing {
  /** Z ≥ efficacy. */
  benefit: number[];
  /** Z ≤ −efficacy with two sides; zeros with one. */
  harm: number[];
  futility: number[];
  /** Reaching the last look and crossing nothing. */
  undecided: number;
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

/** Follows `from` through the looks, all of which lie after it. */
export function trace(boundary: Boundary, from: Paths, thetaSpread = 0): SubDensities {
  const { sides, information, efficacy, futility } = boundary;
  const depths = deepestAhead(
    information.map((at, k) => Math.max(depthOf(efficacy[k], at, from), depthOf(futility[k], at, from))),
  );
  const densities = [from];
  for (let k = 0; k < information.length - 1; k++) {
    const region = continuation(sides, efficacy[k], futility[k]);
    densities.push(
      advance(densities[k], information[k], region, information[k + 1], { depth: depths[k], thetaSpread }),
    );
  }
  return densities;
}

export function crossingAlong(boundary: Boundary, densities: SubDensities): Crossing {
  const { sides, information, efficacy, futility } = boundary;
  const final = information.length - 1;
  const remaining = continuation(sides, efficacy[final], futility[final]);
  return {
    benefit: densities.map((paths, k) => chanceAbove(paths, information[k], efficacy[k])),
    harm: densities.map((paths, k) => (sides === 2 ? chanceBelow(paths, information[k], -efficacy[k]) : 0)),
    futility: densities.map((paths, k) =>
      sides === 2
        ? chanceBetween(paths, information[k], -futility[k], futility[k])
        : chanceBelow(paths, information[k], futility[k]),
    ),
    undecided: sum(
      remaining.map(({ lower, upper }) => chanceBetween(last(densities), information[final], lower, upper)),
    ),
  };
}

/** Crossing probabilities under θ, from the trial's beginning or from `start`. */
export function crossing(boundary: Boundary, theta: number, start?: Start): Crossing {
  return crossingAlong(boundary, trace(boundary, startPaths(theta, start)));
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
export function rejections({ benefit, harm }: Crossing): number[] {
  return benefit.map((chance, k) => chance + harm[k]);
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
