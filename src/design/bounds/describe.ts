// Solved bounds as the answer shows them: on every scale, with the error spent and the chance of stopping.

import type { Bound, SequentialSpec } from '../../../schemas/design/design.ts';
import { runningSum } from '../../numerics/arrays.ts';
import { type Boundary, withoutFutility } from '../../sequential/boundary.ts';
import { conditionalPowersUnder } from '../../sequential/conditional.ts';
import { type Crossing, crossing, rejections } from '../../sequential/crossing.ts';
import type { ZDistribution } from '../../sequential/distribution.ts';
import { spendsUnderNull } from './families.ts';
import type { BoundScales } from './scales.ts';
import { boundOnScales } from './scales.ts';

export interface BoundPair {
  efficacy: Bound | null;
  futility: Bound | null;
}

export interface DescribedBounds {
  pairs: BoundPair[];
  underNull: Crossing;
}

/** The bounds that α, conditional power and inference count on: a non-binding futility bound is left out. */
export function bindingPart(spec: SequentialSpec, boundary: Boundary): Boundary {
  return spec.futility?.binding ? boundary : withoutFutility(boundary);
}

export interface BoundsToDescribe {
  boundary: Boundary;
  distribution: ZDistribution;
  underAlternative: Crossing;
  /** The α spent at each look, if already known; this saves a pass. */
  alphaSpent?: readonly number[];
}

/** Conditional power is given when `withConditionalPower`, for which the last look must be the final one. */
export function describeBounds(
  spec: SequentialSpec,
  scales: BoundScales,
  { boundary, distribution, underAlternative, alphaSpent }: BoundsToDescribe,
  withConditionalPower: boolean,
): DescribedBounds {
  const { sides, information: fractions } = boundary;
  const counted = bindingPart(spec, boundary);
  const underNull = crossing(boundary, 0);
  const nonBinding = spec.futility !== undefined && !spec.futility.binding;
  const starts = fractions.map((_, k) =>
    [boundary.efficacy[k], boundary.futility[k]].filter(Number.isFinite),
  );
  const powers = withConditionalPower ? conditionalPowersUnder(counted, distribution, starts) : [];

  const describe = (
    bounds: readonly number[],
    spends: readonly number[],
    stopNull: number[],
    stopAlternative: number[],
  ): (Bound | null)[] => {
    const spent = runningSum(spends);
    return bounds.map((z, k) => {
      if (!Number.isFinite(z)) return null;
      // Spreading these would cost a tenth of a whole design.
      const { p, effect, score } = boundOnScales(scales, sides, z, fractions[k]);
      return {
        z,
        p,
        effect,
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
    alphaSpent ?? rejections(nonBinding ? crossing(counted, 0) : underNull),
    rejections(underNull),
    rejections(underAlternative),
  );
  const futility = describe(
    boundary.futility,
    (spendsUnderNull(spec.futility) ? underNull : underAlternative).futility,
    underNull.futility,
    underAlternative.futility,
  );
  return { pairs: efficacy.map((bound, k) => ({ efficacy: bound, futility: futility[k] })), underNull };
}
