// Stopping rules of any shape. Shifted two-sided bounds and harm bounds are not symmetric about zero.
import type { Boundary } from './boundary.ts';
import { type DistributionByLook, standardise } from './distribution.ts';
import type { Interval } from './grid.ts';

/** Where a trial stops at one look, on the z scale. */
export interface LookRegions {
  /** At or above this; +Infinity for never. */
  efficacy: number;
  /** At or below this; −Infinity for never. */
  harm: number;
  /** Inside this, which lies between the other two. It is empty unless upper > lower. */
  futility: Interval;
}

export interface Regions {
  information: readonly number[];
  looks: readonly LookRegions[];
}

export type StoppingRule = Boundary | Regions;

export function lookRegions(sides: Boundary['sides'], efficacy: number, futility: number): LookRegions {
  return sides === 1
    ? { efficacy, harm: -Infinity, futility: { lower: -Infinity, upper: futility } }
    : { efficacy, harm: -efficacy, futility: { lower: -futility, upper: futility } };
}

export function regionsOf(rule: StoppingRule): Regions {
  if ('looks' in rule) return rule;
  const { sides, information, efficacy, futility } = rule;
  return { information, looks: information.map((_, k) => lookRegions(sides, efficacy[k], futility[k])) };
}

/** The z values at which a trial goes on, in increasing order. */
export function continuationOf({ efficacy, harm, futility }: LookRegions): Interval[] {
  if (!(futility.upper > futility.lower)) return [{ lower: harm, upper: efficacy }];
  const above = { lower: futility.upper, upper: efficacy };
  return futility.lower > harm ? [{ lower: harm, upper: futility.lower }, above] : [above];
}

/** The same from a pair of bounds. */
export function continuation(sides: Boundary['sides'], efficacy: number, futility: number): Interval[] {
  return continuationOf(lookRegions(sides, efficacy, futility));
}

export function standardisedLook(
  { efficacy, harm, futility }: LookRegions,
  distribution: DistributionByLook,
  k: number,
): LookRegions {
  const shifted = (z: number): number => standardise(distribution, k, z);
  return {
    efficacy: shifted(efficacy),
    harm: shifted(harm),
    futility: { lower: shifted(futility.lower), upper: shifted(futility.upper) },
  };
}

/** The same rule for W = (Z − mean) / sd, whose drift is 0. */
export function standardisedRegions(rule: StoppingRule, distribution: DistributionByLook): Regions {
  const looks = regionsOf(rule).looks.map((look, k) => standardisedLook(look, distribution, k));
  return { information: distribution.information, looks };
}
