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
  /** Whether the lower bound is a harm bound, which stops without rejecting. */
  harmBound?: boolean;
}

export type StoppingRule = Boundary | Regions;

/** What gives a pair of bounds its meaning. */
type Sidedness = Pick<Boundary, 'sides' | 'futilitySides'>;

export function hasWedge({ sides, futilitySides }: Sidedness): boolean {
  return (futilitySides ?? sides) === 2;
}

export function lookRegions(
  rule: Sidedness,
  efficacy: number,
  futility: number,
  harmBound = -Infinity,
): LookRegions {
  const harm = rule.sides === 2 ? -efficacy : harmBound;
  return { efficacy, harm, futility: { lower: hasWedge(rule) ? -futility : harm, upper: futility } };
}

function regionsAt(boundary: Boundary, k: number): LookRegions {
  return lookRegions(boundary, boundary.efficacy[k], boundary.futility[k], boundary.harm?.[k]);
}

export function regionsOf(rule: StoppingRule): Regions {
  if ('looks' in rule) return rule;
  const { information, harm } = rule;
  return { information, looks: information.map((_, k) => regionsAt(rule, k)), harmBound: harm !== undefined };
}

/** The z values at which a trial goes on, in increasing order. */
export function continuationOf({ efficacy, harm, futility }: LookRegions): Interval[] {
  if (!(futility.upper > futility.lower)) return [{ lower: harm, upper: efficacy }];
  const above = { lower: futility.upper, upper: efficacy };
  return futility.lower > harm ? [{ lower: harm, upper: futility.lower }, above] : [above];
}

/** The same at look index k of a boundary. */
export function continuation(boundary: Boundary, k: number): Interval[] {
  return continuationOf(regionsAt(boundary, k));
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
  const { looks, harmBound } = regionsOf(rule);
  const standardised = looks.map((look, k) => standardisedLook(look, distribution, k));
  return { information: distribution.information, looks: standardised, harmBound };
}
