// The smallest size that has a power, where power need not rise with the size.
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { goldenSectionMaximum } from '../../numerics/extrema/golden-section.ts';
import { findRoot } from '../../numerics/roots.ts';
import { LARGEST_SIZE } from './sizing.ts';

/** Each size tried is at most this multiple of the one before, until power passes its target. */
const STEP = 1.1;

/** A scan ends at this multiple of its start, and this near to the largest size. */
const SCAN = { widest: 1e3, nearest: 1e-4 };

/** In z(power). A lattice sum jumps by up to its own error where the order of its dimensions changes with the size. */
const RESIDUAL = { smooth: 1e-6, lattice: 3e-3 };

/** z(power) of a design of this size. */
export type PowerAt = (size: number) => number;

/** The size, or else the one with the most power. */
export type Found = { size: number; reached: boolean };

export function smallestSize(powerAt: PowerAt, target: number, from: number, endpoint: Endpoint): Found {
  const largest = Math.min(LARGEST_SIZE, endpoint.sizedPlan?.largestSize() ?? Infinity);
  // On the scale of √size, on which z(power) is nearly straight.
  const between = (lower: number, upper: number, start: number): Found => {
    const search = {
      sought: 'the size',
      lower: Math.sqrt(lower / from),
      upper: Math.sqrt(upper / from),
      residual: endpoint.componentsAt ? RESIDUAL.lattice : RESIDUAL.smooth,
    };
    const slope = Math.max(1, 2 + target);
    const root = findRoot((x) => powerAt(from * x * x) - target, {
      ...search,
      slope,
      start: Math.sqrt(start / from),
      tolerance: 1e-10,
    });
    return { size: from * root * root, reached: true };
  };
  if (endpoint.sizedPlan?.sameDates) {
    return from * SCAN.widest < largest || powerAt(largest) > target
      ? between(0, largest, from)
      : { size: largest, reached: false };
  }
  let best = { before: 0, size: 0, after: 0, power: -Infinity };
  let [before, beforePower] = [0, Number.NaN];
  for (
    let size = Math.min(from, 0.9 * largest);
    size < from * SCAN.widest && size < largest * (1 - SCAN.nearest);
  ) {
    const power = powerAt(size);
    const share = (target - beforePower) / (power - beforePower);
    if (power >= target)
      return between(before, size, before + (size - before) * (share > 0 && share < 1 ? share : 0.9));
    const after = Math.min(size * STEP, (size + largest) / 2);
    if (power > best.power) best = { before, size, after, power };
    [before, beforePower, size] = [size, power, after];
  }
  // A peak may lie between two sizes that both fall short.
  const peak = goldenSectionMaximum(powerAt, best.before || best.size / 2, best.after, 20);
  return powerAt(peak) >= target
    ? between(best.before, peak, (best.before + peak) / 2)
    : { size: peak, reached: false };
}
