import type { BoundRule } from '../../sequential/solve.ts';
import type { Spending } from '../../sequential/spending.ts';
import { type AnyBound, skips } from './families.ts';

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
): BoundRule[] {
  return spendingRules(spending, total, times, (k) => times[k] < 1 && skips(bound, k));
}

export function noFutility(count: number): BoundRule[] {
  return Array.from({ length: count }, () => ({ z: -Infinity }));
}

/** The rule at a final look: a futility bound never passes the efficacy bound, so this makes them meet. */
export const MEETS_EFFICACY: BoundRule = { z: Infinity };
