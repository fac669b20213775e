// The power of Whitehead's deletion method (Jennison 2022, 2.2). After a stop for efficacy the look is deleted and
// replaced by one with the overrun, whose z must cross the bound that monitoring gives there.
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { Refusal } from '../../refusal.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { trace } from '../../sequential/crossing.ts';
import { chanceAbove } from '../../sequential/exits.ts';
import { advance, startPaths } from '../../sequential/paths.ts';
import { SMALLEST_GAP } from '../looks.ts';
import { observedBounds } from '../monitoring/observed-bounds.ts';

/** Each look takes a set of bounds of its own. */
const MOST_LOOKS = 20;

function deletionBounds(
  design: SequentialDesign,
  { information }: Boundary,
  endsAt: readonly number[],
): number[] | undefined {
  try {
    return endsAt.map((end, k) => {
      const fractions = [...information.slice(0, k), end];
      return last(observedBounds(design, { fractions, times: fractions }).boundary.efficacy);
    });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** By drift. `endsAt` is the fraction reached after a stop at each look. Undefined where it cannot be found. */
export function deletionPower(
  design: SequentialDesign,
  boundary: Boundary,
  endsAt: readonly number[],
): ((drift: number) => number) | undefined {
  const { information, efficacy } = boundary;
  const bounds = information.length <= MOST_LOOKS && deletionBounds(design, boundary, endsAt);
  if (!bounds) return undefined;
  return (drift) => {
    const chances = trace(boundary, startPaths(drift)).map((paths, k) => {
      if (efficacy[k] === Infinity || endsAt[k] < information[k] + SMALLEST_GAP)
        return chanceAbove(paths, information[k], efficacy[k]);
      const stopped = advance(paths, information[k], [{ lower: efficacy[k], upper: Infinity }], endsAt[k], {
        depth: 3,
        thetaSpread: 0,
      });
      return chanceAbove(stopped, endsAt[k], bounds[k]);
    });
    return Math.min(1, sum(chances));
  };
}
