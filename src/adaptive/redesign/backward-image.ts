// Inference after a redesign (Gao, Liu and Mehta 2013). Under each θ, the new trial's stagewise p-value is uniform
// whatever was changed. The outcome of the original design that has the same conditional p-value, its backward image,
// is then distributed as if nothing had been changed, and the original stagewise ordering applies to it.
import type { Ordering } from '../../analysis/inference/stagewise.ts';
import { stagewiseOrdering } from '../../analysis/inference/stagewise.ts';
import { type Boundary, sliceLooks } from '../../sequential/boundary.ts';
import { crossingAlong, trace } from '../../sequential/crossing.ts';
import { solveAbove, solveBelow } from '../../sequential/exits.ts';
import { type Start, startPaths } from '../../sequential/paths.ts';

/** The integration does not reach a rarer outcome, and beyond this one the image no longer matters. */
const RAREST = 1e-14;

/** The look and z in `later` that have these chances of a more and a less extreme outcome. */
function imageOf(
  later: Boundary,
  start: Start,
  theta: number,
  chances: ReturnType<Ordering>,
): { k: number; z: number } {
  const densities = trace(later, startPaths(theta, start));
  const { benefit, futility } = crossingAlong(later, densities);
  let { above, below } = chances;
  let k = 0;
  for (; k < densities.length - 1 && above > benefit[k] && below > futility[k]; k++) {
    above -= benefit[k];
    below -= futility[k];
  }
  const solve = above < below ? solveAbove : solveBelow;
  const z = solve(densities[k], later.information[k], Math.max(RAREST, Math.min(above, below)));
  // With next to no trials left at that look, every z there is the same outcome.
  return { k, z: Number.isFinite(z) ? z : theta * Math.sqrt(later.information[k]) };
}

/**
 * `whole` is the original design, redesigned after `passed` looks with `z`. `afterwards` orders the new trial's
 * outcomes. Both take θ as the original design's drift.
 */
export function backwardImageOrdering(
  whole: Boundary,
  passed: number,
  z: number,
  afterwards: Ordering,
): Ordering {
  const information = whole.information[passed - 1];
  const start = { information, score: z * Math.sqrt(information) };
  const later = sliceLooks(whole, passed);
  return (theta) => {
    const image = imageOf(later, start, theta, afterwards(theta));
    return stagewiseOrdering(whole, passed + image.k, image.z)(theta);
  };
}
