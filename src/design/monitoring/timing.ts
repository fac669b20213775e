// When the looks of a running trial fell.

import { last } from '../../numerics/arrays.ts';
import type { Components } from '../../sequential/distribution.ts';
import { SAME_FRACTION } from '../looks.ts';

export interface Timing {
  fractions: readonly number[];
  /** Spending times: below 1 at interim looks, and 1 at a final one. */
  times: readonly number[];
  /** Where z is the largest of several statistics: the covariance of their scores by look, if every look gave it. */
  covariance?: Components['covariance'];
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
