// The analysis that Jennison (2022, 6.2) warns against: stage 1 is the log-rank test at the interim look, and stage 2 its
// increment. That increment holds later deaths of the subjects whose early outcomes chose the arm, so it is too large.
import type { SurvivalSelectionSimulation } from '../../../schemas/simulation/selection.ts';
import type { Random } from '../../numerics/random.ts';
import { invalid } from '../../refusal.ts';
import { closedTestOfArms, combinationFor } from './closed-tests.ts';
import { type Comparisons, drawNoise } from './comparisons.ts';

export interface NaiveAnalysis {
  /** `arms` has the first cohort's final data. The interim scores are drawn given those, as a Brownian bridge. */
  interim(random: Random, arms: Comparisons): void;
  /** `arms` has both cohorts of the chosen arm. Gives the set that is rejected. */
  final(arms: Comparisons, chosen: number): number;
}

/** `information` is that of one comparison in each cohort. */
export function naiveAnalysis(
  design: SurvivalSelectionSimulation['design'],
  interimEvents: number,
  information: readonly number[],
): NaiveAnalysis {
  const { alpha, cohortEvents, intersection, treatments } = design;
  const share = interimEvents / cohortEvents[0];
  const before = share * information[0];
  const after = information[0] + information[1] - before;
  if (share > 1 || Math.min(before, after) < 0.001 * (before + after)) {
    throw invalid(
      '/design/interimEvents',
      `interimEvents is ${interimEvents}, but they are part of the first cohort’s ${cohortEvents[0]} events, and each stage needs at least a thousandth of the information.`,
    );
  }
  const test = closedTestOfArms(combinationFor(undefined, alpha, [before, after]), intersection, treatments);
  const z = new Float64Array(treatments);
  return {
    interim(random, arms): void {
      drawNoise(random, Math.SQRT1_2, arms.all, z);
      for (let i = 0; i < treatments; i++) z[i] = Math.sqrt(share) * arms.z[i] + Math.sqrt(1 - share) * z[i];
      test.reset();
      test.step(0, z, arms.all);
    },
    final(arms, chosen): number {
      z[chosen] =
        (arms.estimates[chosen] * (before + after) - z[chosen] * Math.sqrt(before)) / Math.sqrt(after);
      return test.step(1, z, 1 << chosen);
    },
  };
}
