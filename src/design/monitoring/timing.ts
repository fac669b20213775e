// When the looks of a running trial fell.
import { last } from '../../numerics/arrays.ts';
import { SAME_FRACTION } from '../looks.ts';

export interface Timing {
  fractions: readonly number[];
  /** Spending times: below 1 at interim looks, and 1 at a final one. */
  times: readonly number[];
}

export function endsTrial({ times }: Timing): boolean {
  return last(times) === 1;
}

/** How many looks, from the first, fell and spent at exactly their `planned` fractions. */
export function looksOnPlan({ fractions, times }: Timing, planned: readonly number[]): number {
  const near = (value: number, k: number): boolean => Math.abs(value - planned[k]) <= SAME_FRACTION;
  const offPlan = fractions.findIndex((fraction, k) => !near(fraction, k) || !near(times[k], k));
  return offPlan < 0 ? fractions.length : offPlan;
}
