// x = g(x) for a vector, where plain iteration overshoots: Aitken's relaxation.
import { sum } from './arrays.ts';

export interface FixedPointSearch {
  /** No entry moves further in one round, so that an infinite image only gives a direction. */
  longestStep: number;
  tolerance: number;
  rounds: number;
}

const LEAST_RELAXATION = 0.02;

/** Whether it converged, in which case the last call of `image` was at the fixed point. */
export function findFixedPoint(
  image: (x: readonly number[]) => readonly number[],
  start: readonly number[],
  { longestStep, tolerance, rounds }: FixedPointSearch,
): boolean {
  let x = start;
  let before: number[] | undefined;
  let relaxation = 1;
  for (let round = 0; round < rounds; round++) {
    const step = image(x).map((value, i) =>
      value === x[i] ? 0 : Math.max(-longestStep, Math.min(longestStep, value - x[i])),
    );
    if (step.every((value) => Math.abs(value) < tolerance)) return true;
    if (before) {
      const earlier = before;
      const change = step.map((value, i) => value - earlier[i]);
      const secant =
        -sum(change.map((value, i) => value * earlier[i])) / sum(change.map((value) => value ** 2));
      if (secant > 0) relaxation = Math.max(LEAST_RELAXATION, Math.min(1, relaxation * secant));
    }
    x = x.map((value, i) => value + relaxation * step[i]);
    before = step;
  }
  return false;
}
