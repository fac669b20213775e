// The maximum of a smooth function with few peaks: a coarse scan finds them, and golden sections climb each.

const SCAN = 32;
const CLIMB_STEPS = 36;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** More peaks than this are rounding noise on a plateau. */
const CLIMB_LIMIT = 3;

/** `inner` stays nearer to `near` than to `far`, whichever way round they lie. */
function climb(f: (x: number) => number, from: number, to: number): number {
  let far = from;
  let near = to;
  let inner = far + GOLDEN * (near - far);
  let height = f(inner);
  for (let count = 0; count < CLIMB_STEPS; count++) {
    const probe = near + GOLDEN * (far - near);
    const probed = f(probe);
    if (probed > height) {
      near = inner;
      inner = probe;
      height = probed;
    } else {
      far = near;
      near = probe;
    }
  }
  return inner;
}

/** Where f is largest from `lower` to `upper`. An end is returned exactly. */
export function highestPoint(f: (x: number) => number, lower: number, upper: number): number {
  const pointAt = (i: number): number =>
    i >= SCAN ? upper : lower + (Math.max(0, i) * (upper - lower)) / SCAN;
  let before = -Infinity;
  let here = f(lower);
  let best = lower;
  let highest = here;
  for (let i = 0, climbs = 0; i <= SCAN; i++) {
    const after = i < SCAN ? f(pointAt(i + 1)) : -Infinity;
    if (here >= before && here > after) {
      const peak = climbs++ < CLIMB_LIMIT ? climb(f, pointAt(i - 1), pointAt(i + 1)) : pointAt(i);
      const height = f(peak);
      if (Math.max(height, here) > highest) best = height > here ? peak : pointAt(i);
      highest = Math.max(highest, height, here);
    }
    before = here;
    here = after;
  }
  return best;
}
