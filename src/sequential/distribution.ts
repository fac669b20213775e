// The joint distribution of the z statistics at the looks.

/** Zₖ has the mean drift × √Iₖ and variance 1, with Iₖ the boundary's own information. */
export interface SingleDrift {
  drift: number;
}

/** Zₖ = mean[k] + sd[k] Wₖ, where the Wₖ are standard normal and corr(Wⱼ, Wₖ) = √(Iⱼ / Iₖ). */
export interface DistributionByLook {
  /** Increasing, on any scale. It sets the correlations alone, and need not be the boundary's. */
  information: readonly number[];
  mean: readonly number[];
  /** 1 at every look if left out. */
  sd?: readonly number[];
  /** Where z is the largest of several statistics. The other fields are then those of the first. */
  maximum?: Components;
}

/** Several scores, each with independent increments, whose largest z is the statistic. */
export interface Components {
  /** By look and component. */
  mean: readonly (readonly number[])[];
  sd: readonly (readonly number[])[];
  /** By look: the covariance matrix of the scores under the null, on any scale. */
  covariance: readonly (readonly (readonly number[])[])[];
  /** By look: the components that count there. */
  tested: readonly (readonly number[])[];
  /** Whether chances under the null may be rough too, as in a first search. */
  rough?: boolean;
}

export type ZDistribution = SingleDrift | DistributionByLook;

export const UNDER_NULL: SingleDrift = { drift: 0 };

/** Wₖ for a value of Zₖ. */
export function standardise({ mean, sd }: DistributionByLook, k: number, z: number): number {
  return (z - mean[k]) / (sd?.[k] ?? 1);
}

/** Zₖ for a value of Wₖ. */
export function unstandardise({ mean, sd }: DistributionByLook, k: number, w: number): number {
  return mean[k] + (sd?.[k] ?? 1) * w;
}

/** The looks from index `from` on. */
export function fromLook({ information, mean, sd }: DistributionByLook, from: number): DistributionByLook {
  return { information: information.slice(from), mean: mean.slice(from), sd: sd?.slice(from) };
}

/** The drift, or the mean of z at the last look, which is the same where that look has all the information. */
export function driftOf(distribution: ZDistribution): number {
  return 'drift' in distribution ? distribution.drift : distribution.mean[distribution.mean.length - 1];
}
