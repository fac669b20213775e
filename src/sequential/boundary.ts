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
  return { ...boundary, futility: boundary.futility.map(() => -Infinity) };
}

/** The looks from index `from` up to, not including, `to`. */
export function sliceLooks(boundary: Boundary, from: number, to?: number): Boundary {
  return {
    sides: boundary.sides,
    information: boundary.information.slice(from, to),
    efficacy: boundary.efficacy.slice(from, to),
    futility: boundary.futility.slice(from, to),
  };
}
