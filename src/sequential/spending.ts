// Error spending functions.
import { upperQuantile, upperTail } from '../numerics/normal.ts';

/** The part of a one-tailed error `total` that is spent between two times in [0, 1]. */
export type Spending = (total: number, from: number, to: number) => number;

type Cumulative = (total: number, time: number) => number;

/** Times this close to a knot are on it, so that rounding in a fraction spends nothing. */
const SAME_TIME = 1e-12;

function byDifference(cumulative: Cumulative): Spending {
  return (total, from, to) =>
    (to >= 1 ? total : cumulative(total, to)) - (from > 0 ? cumulative(total, from) : 0);
}

/** Lan and DeMets (1983): 2 − 2Φ(z(α/2) / √t), computed in the tail to keep tiny spends exact. */
export const obrienFlemingSpending: Spending = byDifference(
  (total, time) => 2 * upperTail(upperQuantile(total / 2) / Math.sqrt(time)),
);

/** Lan and DeMets (1983): α log(1 + (e − 1) t). */
export const pocockSpending: Spending = byDifference(
  (total, time) => total * Math.log1p((Math.E - 1) * time),
);

/** Kim and DeMets (1987): α tᵖ. */
export function powerSpending(rho: number): Spending {
  return byDifference((total, time) => total * time ** rho);
}

/** Hwang, Shih and DeCani (1990): α (1 − e^(−γt)) / (1 − e^(−γ)), as an increment so that nothing cancels. */
export function hwangShihDeCaniSpending(gamma: number): Spending {
  if (Math.abs(gamma) < 1e-15) return (total, from, to) => total * (to - from);
  return (total, from, to) =>
    (total * Math.exp(-gamma * from) * Math.expm1(-gamma * (to - from))) / Math.expm1(-gamma);
}

/** Straight lines from (0, 0) through the cumulative `shares` at increasing `times`, the last being 1. */
export function interpolatedSpending(times: readonly number[], shares: readonly number[]): Spending {
  const share = (time: number): number => {
    const k = times.findIndex((knot) => knot >= time - SAME_TIME);
    if (Math.abs(times[k] - time) <= SAME_TIME) return shares[k];
    const [before, spent] = k === 0 ? [0, 0] : [times[k - 1], shares[k - 1]];
    return spent + ((shares[k] - spent) * (time - before)) / (times[k] - before);
  };
  return (total, from, to) => total * (share(to) - share(from));
}
