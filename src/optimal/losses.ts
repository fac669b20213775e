// The Bayes problem behind an optimal design: minimise E[size] + λ₀ P₀(reject) + λ₁ P_δ(accept).
// Information is a fraction of its maximum, so θ is a drift. Likelihood ratios are to θ = δ/2,
// under which neither error's weight outgrows the other's.
import { lowerTail, upperTail } from '../numerics/normal.ts';
import type { Stage } from './induction.ts';

/** ln λ₀ and ln λ₁. */
export interface Costs {
  logTypeOne: number;
  logTypeTwo: number;
}

/** Where the size is counted: a mixture of normal distributions of the drift. An sd of 0 is one drift. */
export type Prior = readonly { weight: number; mean: number; sd: number }[];

/** The `theta` that the induction takes with these losses. */
export function referenceDrift(drift: number): number {
  return drift / 2;
}

/** ∫ exp((θ − θᵣ)(s − (θ + θᵣ) I / 2)) dπ(θ): what one unit of size costs at a score. */
export function priorLikelihood(prior: Prior, drift: number, information: number, score: number): number {
  const reference = referenceDrift(drift);
  let total = 0;
  for (const { weight, mean, sd } of prior) {
    const atMean = (mean - reference) * (score - 0.5 * (mean + reference) * information);
    const spread = 1 + sd * sd * information;
    const miss = sd * (score - mean * information);
    total += (weight * Math.exp(atMean + (0.5 * miss * miss) / spread)) / Math.sqrt(spread);
  }
  return total;
}

/** The score at and above which rejecting costs less than accepting: λ₀ L₀ = λ₁ L_δ. */
export function bayesCut({ logTypeOne, logTypeTwo }: Costs, drift: number, information: number): number {
  return (logTypeOne - logTypeTwo) / drift + 0.5 * drift * information;
}

/** The risk of rejecting when the score at `decidedAt` reaches `cut`, as seen then or earlier. */
export function decisionRisk(costs: Costs, drift: number, decidedAt: number, cut: number): Stage['risk'] {
  const reference = referenceDrift(drift);
  const weighted = (logWeight: number, chance: number): number =>
    chance > 0 ? chance * Math.exp(logWeight) : 0;
  return (information, score) => {
    const typeOne = costs.logTypeOne - reference * (score - 0.5 * reference * information);
    const typeTwo = costs.logTypeTwo + reference * (score - 1.5 * reference * information);
    const remaining = decidedAt - information;
    if (remaining <= 0) return Math.exp(score >= cut ? typeOne : typeTwo);
    const sd = Math.sqrt(remaining);
    return (
      weighted(typeOne, upperTail((cut - score) / sd)) +
      weighted(typeTwo, lowerTail((cut - score - drift * remaining) / sd))
    );
  };
}
