import { last } from '../../numerics/arrays.ts';
import { SMALLEST_GAP } from '../looks.ts';
import type { MonitoredDesign } from '../stored.ts';
import type { Timing } from './timing.ts';

/**
 * The first `count` looks followed by the planned looks still to come: those numbered after them and
 * lying beyond them, and always the final one. Undefined when the maximum information has been reached.
 */
export function withRemainingLooks(
  design: MonitoredDesign,
  timing: Timing,
  count: number,
): Timing | undefined {
  const fractions = timing.fractions.slice(0, count);
  const times = timing.times.slice(0, count);
  const [reached, spentTo] = [last(fractions), last(times)];
  if (spentTo === 1 || reached > 1 - SMALLEST_GAP / 2) return undefined;
  design.spec.looks.forEach((fraction, k) => {
    if (fraction < 1 && (k < count || fraction < reached + SMALLEST_GAP / 2)) return;
    fractions.push(fraction);
    const stated = design.looks[k].spendingTime ?? 0;
    if (stated > last(times)) {
      times.push(stated);
      return;
    }
    // Otherwise spending time runs on in a straight line to reach 1 with the information.
    times.push(fraction === 1 ? 1 : spentTo + ((1 - spentTo) * (fraction - reached)) / (1 - reached));
  });
  return { fractions, times };
}
