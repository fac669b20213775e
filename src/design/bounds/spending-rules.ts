import type { BoundRule } from '../../sequential/solve.ts';
import type { Spending } from '../../sequential/spending.ts';
import { type AnyBound, type StatedBounds, skips } from './families.ts';

/** What each look spends of `total` by its spending time. A skipped look passes its share on. */
export function spendingRules(
  spending: Spending,
  total: number,
  times: readonly number[],
  skipped: (k: number) => boolean = () => false,
): { spend: number }[] {
  let spentTo = 0;
  return times.map((time, k) => {
    if (skipped(k)) return { spend: 0 };
    const spend = spending(total, spentTo, time);
    spentTo = time;
    return { spend };
  });
}

/** The rules of a running trial, whose final look spends even if the plan skips that look. */
export function monitoredRules(
  bound: AnyBound,
  spending: Spending,
  total: number,
  times: readonly number[],
): { spend: number }[] {
  return spendingRules(spending, total, times, (k) => times[k] < 1 && skips(bound, k));
}

/**
 * Haybittle (1971) and Peto and others (1976): `z` at interim looks whenever they fall, and what is left of `total`
 * at the final one. So many looks that `z` would spend more than `total` get a higher bound, and then none.
 */
export function statedRules(
  bound: AnyBound,
  z: StatedBounds,
  total: number,
  times: readonly number[],
): BoundRule[] {
  return times.map((time, k) => {
    if (time === 1) return { spend: total, lowest: -Infinity };
    return skips(bound, k) || z(k) === Infinity ? { z: Infinity } : { spend: total, lowest: z(k) };
  });
}

export function noFutility(count: number): BoundRule[] {
  return Array.from({ length: count }, () => ({ z: -Infinity }));
}

/** The rule at a final look: a futility bound never passes the efficacy bound, so this makes them meet. */
export const MEETS_EFFICACY: BoundRule = { z: Infinity };
