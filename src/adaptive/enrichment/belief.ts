// A bivariate normal belief about the effects in a subgroup and in its complement, and what stage 1 does to it.

/** For the subgroup, then the complement. */
export type Pair = readonly [number, number];

export interface Belief {
  mean: Pair;
  variance: Pair;
  covariance: number;
}

/** The covariance of two linear functions of the effects. */
export function covarianceOf({ variance, covariance }: Belief, a: Pair, b: Pair): number {
  return a[0] * b[0] * variance[0] + a[1] * b[1] * variance[1] + (a[0] * b[1] + a[1] * b[0]) * covariance;
}

export function meanOf({ mean }: Belief, a: Pair): number {
  return a[0] * mean[0] + a[1] * mean[1];
}

/** The posterior after independent estimates with the variances `noise`, and the log density of those estimates. */
export function updated(
  { mean, variance, covariance }: Belief,
  noise: Pair,
  estimates: Pair,
): { belief: Belief; logDensity: number } {
  const total = [variance[0] + noise[0], variance[1] + noise[1]];
  const determinant = total[0] * total[1] - covariance * covariance;
  const gap = [estimates[0] - mean[0], estimates[1] - mean[1]];
  // With T the covariance of the estimates and N the noise, the posterior is x − N T⁻¹ (x − m) and N − N T⁻¹ N.
  const pull = [
    (total[1] * gap[0] - covariance * gap[1]) / determinant,
    (total[0] * gap[1] - covariance * gap[0]) / determinant,
  ];
  const left = (i: 0 | 1): number => Math.max(0, noise[i] - (noise[i] ** 2 * total[1 - i]) / determinant);
  return {
    belief: {
      mean: [estimates[0] - noise[0] * pull[0], estimates[1] - noise[1] * pull[1]],
      variance: [left(0), left(1)],
      covariance: (noise[0] * noise[1] * covariance) / determinant,
    },
    logDensity: -0.5 * (gap[0] * pull[0] + gap[1] * pull[1] + Math.log(determinant)) - Math.log(2 * Math.PI),
  };
}
