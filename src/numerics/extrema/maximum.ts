// The maximum of a smooth function with few peaks: a coarse scan finds them, and golden sections climb each.
// It takes a bounded number of steps and never refuses, so it suits a rule that runs in every simulated trial.
import { goldenSectionMaximum } from './golden-section.ts';

const SCAN = 32;
const CLIMB_STEPS = 36;

/** More peaks than this are rounding noise on a plateau. */
const CLIMB_LIMIT = 3;

/** Where f is largest from `lower` to `upper`. An end is returned exactly. */
export function findMaximum(f: (x: number) => number, lower: number, upper: number): number {
  const pointAt = (i: number): number =>
    i >= SCAN ? upper : lower + (Math.max(0, i) * (upper - lower)) / SCAN;
  let before = -Infinity;
  let here = f(lower);
  let best = lower;
  let highest = here;
  for (let i = 0, climbs = 0; i <= SCAN; i++) {
    const after = i < SCAN ? f(pointAt(i + 1)) : -Infinity;
    if (here >= before && here > after) {
      const peak =
        climbs++ < CLIMB_LIMIT
          ? goldenSectionMaximum(f, pointAt(i - 1), pointAt(i + 1), CLIMB_STEPS)
          : pointAt(i);
      const height = f(peak);
      if (Math.max(height, here) > highest) best = height > here ? peak : pointAt(i);
      highest = Math.max(highest, height, here);
    }
    before = here;
    here = after;
  }
  return best;
}
