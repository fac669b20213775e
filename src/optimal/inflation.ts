// The inflation factors that a test can have, and the best of them.
import { findMinimum } from '../numerics/extrema/minimum.ts';
import type { Traced } from './criterion.ts';
import { objectiveOf, type Problem } from './problem.ts';

export interface Range {
  lowest: number;
  highest: number;
}

/** Nearer to 1, what early stopping may waste is lost in the rounding of α and β. */
export const SMALLEST_INFLATION = 1.000001;

export const LARGEST_INFLATION = 10;

/** At 1 / t₁ the first look alone has the power, and no trial would pass it. */
export function inflationRange(looks: readonly number[]): Range {
  return { lowest: SMALLEST_INFLATION, highest: Math.min(LARGEST_INFLATION, 1 + 0.999 * (1 / looks[0] - 1)) };
}

/** Uneven looks can give several dips, one for each look that may serve as the main analysis. */
function startingInflations(looks: readonly number[]): number[] {
  const even = looks.every((fraction, k) => fraction === (k + 1) / looks.length);
  return even ? [1.15, 1.3] : [1.03, 1.1, 1.3, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8, LARGEST_INFLATION];
}

/** The best of `testAt` over all inflation factors R, searched on the scale of ln(R − 1). */
export function bestOverInflation<Test extends Traced | undefined>(
  problem: Problem,
  testAt: (inflation: number) => Test,
  { lowest, highest }: Range = inflationRange(problem.looks),
): Test {
  const { looks, maxSizeWeight } = problem;
  const toScale = (inflation: number): number => Math.log(inflation - 1);
  const starts = startingInflations(looks).filter((inflation) => inflation >= lowest && inflation <= highest);
  let best: { test: Test; objective: number } | undefined;
  const objectiveAt = (x: number): number => {
    const inflation = 1 + Math.exp(x);
    // No test stops before its first look.
    const least = inflation * ((1 - maxSizeWeight) * looks[0] + maxSizeWeight);
    if (best && least > best.objective) return Infinity;
    const test = testAt(inflation);
    const objective = test ? objectiveOf(problem, test) : Infinity;
    if (!best || objective < best.objective) best = { test, objective };
    return objective;
  };
  const { x } = findMinimum(objectiveAt, {
    sought: 'the best inflation factor',
    starts: (starts.length > 0 ? starts : [(lowest + highest) / 2]).map(toScale),
    step: 0.5,
    lower: toScale(lowest),
    upper: toScale(highest),
    tolerance: 1e-3,
  });
  return best?.test ?? testAt(1 + Math.exp(x));
}
