// Solved bounds as the answer shows them: on every scale, with the error spent and the chance of stopping.

import type { Bound, SequentialSpec } from '../../../schemas/design/design.ts';
import { runningSum } from '../../numerics/arrays.ts';
import { type Boundary, withoutFutility, withoutHarm } from '../../sequential/boundary.ts';
import { conditionalPowersUnder } from '../../sequential/conditional.ts';
import { type Crossing, crossingUnderNull, rejections } from '../../sequential/crossing.ts';
import type { ZDistribution } from '../../sequential/distribution.ts';
import { componentsOf, nominalMaximumP } from '../../sequential/maximum.ts';
import { hasWedge } from '../../sequential/regions.ts';
import { spendsUnderNull } from './families.ts';
import { harmSpent } from './harm.ts';
import type { BoundScales } from './scales.ts';
import { boundOnScales } from './scales.ts';

export interface BoundPair {
  efficacy: Bound | null;
  futility: Bound | null;
  /** Only in a design with a harm bound. */
  harm?: Bound | null;
}

export interface DescribedBounds {
  pairs: BoundPair[];
  underNull: Crossing;
}

/** The bounds that α, conditional power and inference count on: non-binding ones are left out. */
export function bindingPart(spec: SequentialSpec, boundary: Boundary): Boundary {
  return spec.futility?.binding ? withoutHarm(boundary) : withoutFutility(boundary);
}

export interface BoundsToDescribe {
  boundary: Boundary;
  distribution: ZDistribution;
  underAlternative: Crossing;
  /** Only where a trial does not simply stop at these bounds. */
  underNull?: Crossing;
  /** The α spent at each look, if already known; this saves a pass. */
  alphaSpent?: readonly number[];
}

/** Conditional power is given when `withConditionalPower`, for which the last look must be the final one. */
export function describeBounds(
  spec: SequentialSpec,
  scales: BoundScales,
  { boundary, distribution, underAlternative, alphaSpent, underNull: given }: BoundsToDescribe,
  withConditionalPower: boolean,
): DescribedBounds {
  const { sides, information: fractions } = boundary;
  const counted = bindingPart(spec, boundary);
  const components = componentsOf(distribution);
  const underNull = given ?? crossingUnderNull(boundary, distribution);
  const nonBinding = spec.harm !== undefined || spec.futility?.binding === false;
  const starts = fractions.map((_, k) =>
    [boundary.efficacy[k], boundary.futility[k], boundary.harm?.[k] ?? -Infinity].filter(Number.isFinite),
  );
  const powers = withConditionalPower ? conditionalPowersUnder(counted, distribution, starts) : [];

  const describe = (
    bounds: readonly number[],
    spends: readonly number[],
    stopNull: number[],
    stopAlternative: number[],
    tails = sides,
  ): (Bound | null)[] => {
    const spent = runningSum(spends);
    return bounds.map((z, k) => {
      if (!Number.isFinite(z)) return null;
      // Spreading these would cost a tenth of a whole design.
      const { p, effect, score } = boundOnScales(scales, tails, z, fractions[k]);
      return {
        z,
        p: components ? nominalMaximumP(components, k, z) : p,
        effect: components ? null : effect,
        score,
        conditionalPower: powers[k]?.[starts[k].indexOf(z)],
        spent: Math.min(1, spent[k]),
        stopNull: Math.min(1, stopNull[k]),
        stopAlternative: Math.min(1, stopAlternative[k]),
      };
    });
  };
  const efficacy = describe(
    boundary.efficacy,
    alphaSpent ?? rejections(nonBinding || given ? crossingUnderNull(counted, distribution) : underNull),
    rejections(underNull),
    rejections(underAlternative),
  );
  const spentUnder = spendsUnderNull(spec.futility) ? underNull : underAlternative;
  // A bound in one direction spends all that lies below it, the stops for harm included.
  const futility = describe(
    boundary.futility,
    hasWedge(boundary)
      ? spentUnder.futility
      : spentUnder.futility.map((chance, k) => chance + spentUnder.harm[k]),
    underNull.futility,
    underAlternative.futility,
    boundary.futilitySides,
  );
  const harm =
    boundary.harm &&
    describe(boundary.harm, harmSpent(fractions, boundary.harm), underNull.harm, underAlternative.harm);
  return {
    pairs: efficacy.map((bound, k) => ({ efficacy: bound, futility: futility[k], harm: harm?.[k] })),
    underNull,
  };
}
