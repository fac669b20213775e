// Error spending functions.
import { lowerTail, upperQuantile, upperTail } from '../numerics/normal.ts';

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

/** Anderson and Clark (2010): α^(t^(−ν)). */
export function exponentialSpending(nu: number): Spending {
  return byDifference((total, time) => total ** (time ** -nu));
}

export type XiGalloMethod = 1 | 2 | 3;

/** Each method's h(t), and the largest z(γ) / z(α/2) at which its spending still rises with t. */
const XI_GALLO: Record<XiGalloMethod, { weight(time: number): number; largestRatio: number }> = {
  1: { weight: (time) => Math.sqrt(1 - time), largestRatio: 0 },
  2: { weight: (time) => 1 - time, largestRatio: 0.5 },
  3: { weight: (time) => 1 - Math.sqrt(time), largestRatio: 1 },
};

export function smallestXiGalloGamma(method: XiGalloMethod, total: number): number {
  return upperTail(XI_GALLO[method].largestRatio * upperQuantile(total / 2));
}

/**
 * Xi and Gallo (2019): 2 − 2Φ((z(α/2) − z(γ) h(t)) / √t). A repeated p-value tries every level, so at a level
 * for which γ is too small the smallest that gives a spending function stands in.
 */
export function xiGalloSpending(method: XiGalloMethod, gamma: number): Spending {
  const { weight, largestRatio } = XI_GALLO[method];
  const zGamma = upperQuantile(gamma);
  return byDifference((total, time) => {
    const z = upperQuantile(total / 2);
    return 2 * upperTail((z - Math.min(zGamma, largestRatio * z) * weight(time)) / Math.sqrt(time));
  });
}

type Curve = (x: number) => number;

/** A distribution function and its inverse. */
const DISTRIBUTIONS = {
  logistic: [(x) => 1 / (1 + Math.exp(-x)), (p) => Math.log(p / (1 - p))],
  normal: [lowerTail, (p) => -upperQuantile(p)],
  cauchy: [(x) => Math.atan2(1, -x) / Math.PI, (p) => -1 / Math.tan(Math.PI * p)],
  'extreme-value': [(x) => Math.exp(-Math.exp(-x)), (p) => -Math.log(-Math.log(p))],
  'extreme-value-2': [(x) => -Math.expm1(-Math.exp(x)), (p) => Math.log(-Math.log1p(-p))],
} satisfies Record<string, [Curve, Curve]>;

/** Anderson and Clark (2010): α F(a + b F⁻¹(t)), a straight line through both points on the scale of F⁻¹. */
export function twoPointSpending(
  distribution: keyof typeof DISTRIBUTIONS,
  [first, second]: readonly { time: number; share: number }[],
): Spending {
  const [chance, quantile] = DISTRIBUTIONS[distribution];
  const [x, y] = [quantile(first.time), quantile(first.share)];
  const slope = (quantile(second.share) - y) / (quantile(second.time) - x);
  return byDifference((total, time) => total * chance(y + slope * (quantile(time) - x)));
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
