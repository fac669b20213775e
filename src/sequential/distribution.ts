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
}

export type ZDistribution = SingleDrift | DistributionByLook;
