import type { BoundRule } from '../sequential/solve.ts';
import type { Spending } from '../sequential/spending.ts';

/** What each look spends of `total` by its spending time. A skipped look passes its share on. */
export function spendingRules(
  spending: Spending,
  total: number,
  times: readonly number[],
  skipped: (k: number) => boolean = () => false,
): BoundRule[] {
  let spentTo = 0;
  return times.map((time, k) => {
    if (skipped(k)) return { spend: 0 };
    const spend = spending(total, spentTo, time);
    spentTo = time;
    return { spend };
  });
}

export function noFutility(count: number): BoundRule[] {
  return Array.from({ length: count }, () => ({ z: -Infinity }));
}

/** The rule at a final look: a futility bound never passes the efficacy bound, so this makes them meet. */
export const MEETS_EFFICACY: BoundRule = { z: Infinity };
