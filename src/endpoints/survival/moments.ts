// The large-sample distribution of a survival test's z = U / √V, where both U and V vary from trial to trial.

/** One statistic at one date. Positive `score` means longer times on treatment. */
export interface ScoreMoments {
  /** The means of U and of V. */
  score: number;
  variance: number;
  /** The variance of U − c V. */
  spread(c: number): number;
}

/** A test at one date. Everything but `effect` grows in proportion to the subjects. */
export interface TestMoments {
  /** One, or several for MaxCombo. */
  components: ScoreMoments[];
  /** Of the scores under the null, both arms having the pooled survival. Its first entry is the information. */
  covariance: number[][];
  /** One over the variance of the estimate under that null. */
  precision: number;
  /** What the estimate tends to. */
  effect: number;
}

/** About where a bound lies on the z scale. */
const USUAL_BOUND = 2.2;

/**
 * The mean and standard deviation of z with `scale` times the subjects. z passes a bound b when U − b √V > 0,
 * so √V is made linear about a usual bound, or about the mean of z where that is nearer to 0.
 */
export function zMoments(
  { score, variance, spread }: ScoreMoments,
  scale: number,
): { mean: number; sd: number } {
  if (!(variance > 0)) return { mean: 0, sd: 1 };
  const mean = score * Math.sqrt(scale / variance);
  const about = mean / Math.sqrt(Math.sqrt(1 + (mean / USUAL_BOUND) ** 4));
  const ratio = spread(about / (2 * Math.sqrt(scale * variance))) / variance;
  // The expansion has no meaning where one arm has nearly all the events, and the power is then 0 or 1.
  return { mean, sd: Math.sqrt(Math.min(4, Math.max(0.25, ratio))) };
}
