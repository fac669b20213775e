// What the design expects, in days, as the starting belief of a forecast.
import type { Warning } from '../../schemas/common.ts';
import type { AccrualPeriod } from '../endpoints/endpoint.ts';
import { quoted } from '../refusal.ts';
import { logNormalDensity } from './posterior.ts';

export interface StartingBelief {
  accrual?: AccrualPeriod[];
  /** Of both arms together, in each bin of the time grid. */
  eventHazards?: Float64Array;
  dropoutHazard?: number;
  /** The longest that one subject is followed. */
  followUpDays: number;
}

/** The design is worth about this many events or entries: a rate within a factor of 7 of the design's, 19 times in 20. */
export const DESIGN_WEIGHT = 1;

/** Data this many standard errors from the design show a mistake or a trial that is nothing like it. */
const CONFLICT = 3.3;

/** The variance, on the log scale, by which a real trial's rate may differ from its design's. */
const USUAL_DEPARTURE = 0.25;

/** The prior of a logarithm of a rate that only the data decide. */
const VAGUE_SD = 10;

export function conflicts(observed: number, expected: number): boolean {
  const gap = Math.log((observed + 0.5) / (expected + 0.5));
  return Math.abs(gap) > CONFLICT * Math.sqrt(USUAL_DEPARTURE + 1 / (Math.max(observed, expected) + 0.5));
}

export function conflictWarning(what: string, observed: number, expected: number): Warning {
  return {
    code: 'design-disagrees',
    message: `There have been ${observed} ${what} where the design expects ${quoted(expected)}, so the design was not used as a starting belief for them. Check the dates and designTimeUnit.`,
  };
}

/** The log density of the logarithm of a rate, given that of the design's. Without one it is vague about `rough`. */
export function ratePrior(ofDesign: number | undefined, rough: number): (logRate: number) => number {
  return (logRate) =>
    logNormalDensity(logRate, ofDesign ?? rough, ofDesign === undefined ? VAGUE_SD : DESIGN_WEIGHT ** -0.5);
}
