import type { Interval } from './grid.ts';

export type Sides = 1 | 2;

/**
 * Stopping bounds on the z scale. No efficacy bound is +Infinity and no futility bound is −Infinity.
 * With two sides a trial stops when |z| ≥ efficacy or |z| ≤ futility (the inner wedge).
 */
export interface Boundary {
  sides: Sides;
  information: readonly number[];
  efficacy: readonly number[];
  futility: readonly number[];
  /** 1 where a two-sided design stops for futility when z ≤ futility, and has no wedge. */
  futilitySides?: 1;
  /** With one side: z ≤ harm stops the trial for harm, without rejecting. It never binds. */
  harm?: readonly number[];
}

/** z intervals as scores S = z√I, cut to the range from `lowest` to `highest`. */
export function scoreIntervals(
  region: readonly Interval[],
  information: number,
  lowest: number,
  highest: number,
): Interval[] {
  const root = Math.sqrt(information);
  return region.map(({ lower, upper }) => ({
    lower: Math.max(lower * root, lowest),
    upper: Math.min(upper * root, highest),
  }));
}

export function withoutFutility(boundary: Boundary): Boundary {
  return { ...boundary, futility: boundary.futility.map(() => -Infinity), harm: undefined };
}

export function withoutHarm(boundary: Boundary): Boundary {
  return boundary.harm ? { ...boundary, harm: undefined } : boundary;
}

/** The looks from index `from` up to, not including, `to`. */
export function sliceLooks(boundary: Boundary, from: number, to?: number): Boundary {
  return {
    sides: boundary.sides,
    information: boundary.information.slice(from, to),
    efficacy: boundary.efficacy.slice(from, to),
    futility: boundary.futility.slice(from, to),
    futilitySides: boundary.futilitySides,
    harm: boundary.harm?.slice(from, to),
  };
}
