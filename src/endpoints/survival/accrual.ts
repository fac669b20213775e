// Changing a plan of recruitment, and finding the date of a count.
import { findRoot } from '../../numerics/roots.ts';
import type { Refusal } from '../../refusal.ts';
import type { AccrualPeriod } from '../endpoint.ts';

export function scaleRates(accrual: readonly AccrualPeriod[], factor: number): AccrualPeriod[] {
  return accrual.map(({ duration, rate }) => ({ duration, rate: rate * factor }));
}

/** The periods cut off at `end`. */
export function closeAt(accrual: readonly AccrualPeriod[], end: number): AccrualPeriod[] {
  const closed: AccrualPeriod[] = [];
  let left = end;
  for (const { duration, rate } of accrual) {
    if (left > 0) closed.push({ duration: Math.min(duration, left), rate });
    left -= duration;
  }
  return closed;
}

/** The time at which an increasing count reaches `target`. Searching on log time needs no range. */
export function timeWhen(
  count: (time: number) => number,
  target: number,
  guess: number,
  failure?: () => Refusal,
): number {
  const search = { sought: 'a calendar time', start: Math.log(guess), tolerance: 1e-13, failure };
  return Math.exp(findRoot((logTime) => Math.log(Math.max(0, count(Math.exp(logTime))) / target), search));
}

export function accrualRateAt(accrual: readonly AccrualPeriod[], time: number): number {
  let left = time;
  for (const { duration, rate } of accrual) {
    if (left < duration) return rate;
    left -= duration;
  }
  return 0;
}
