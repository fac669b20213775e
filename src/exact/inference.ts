// Exact inference on a stop, in successes. An earlier rejection is more extreme than a later one, and at the same
// look more successes are (Jennison and Turnbull 1983).

import { last, sum } from '../numerics/arrays.ts';
import { findRoot } from '../numerics/roots.ts';
import type { CountPaths } from './paths.ts';
import {
  AT_START,
  atLeast,
  atMost,
  type CountLook,
  continuing,
  grown,
  ignoringFutility,
  reaching,
} from './paths.ts';

export interface CountInference {
  p: number;
  lower: number;
  upper: number;
  medianUnbiased: number;
  unbiased: number;
}

/** The chances of an outcome at least as high as the one observed, and at least as low. */
function tails(
  looks: readonly CountLook[],
  successes: number,
  rate: number,
): { above: number; below: number } {
  const paths = reaching(looks, rate);
  const earlier = paths.slice(0, -1);
  return {
    above:
      sum(earlier.map((reached, k) => atLeast(reached, looks[k].efficacy))) + atLeast(last(paths), successes),
    below:
      sum(earlier.map((reached, k) => atMost(reached, looks[k].futility))) + atMost(last(paths), successes),
  };
}

/** The rate at which an increasing function is 0, or the end of the range if it never is. */
function rateWhere(gap: (rate: number) => number, start: number): number {
  if (gap(0) >= 0) return 0;
  if (gap(1) <= 0) return 1;
  return findRoot(gap, {
    sought: 'an exact confidence limit',
    start,
    slope: 10,
    lower: 0,
    upper: 1,
    tolerance: 1e-12,
  });
}

/**
 * E(the first look's rate | the stop), which is unbiased with the least variance (Jung and Kim 2004). It is the
 * same under any rate, so it is worked out under the estimate, where nothing underflows.
 */
function unbiasedRate(looks: readonly CountLook[], successes: number): number {
  const rate = successes / last(looks).size;
  let paths = grown(AT_START, looks[0].size, rate);
  let weighted: CountPaths = {
    ...paths,
    chances: paths.chances.map((chance, s) => (chance * s) / looks[0].size),
  };
  for (let k = 1; k < looks.length; k++) {
    [paths, weighted] = [paths, weighted].map((from) =>
      grown(continuing(from, looks[k - 1]), looks[k].size, rate),
    );
  }
  return weighted.chances[successes] / paths.chances[successes];
}

/**
 * `obeyed` is the looks up to the stop, without any futility bound that was overruled. A non-binding bound counts
 * for the upper limit and not for the lower, so that the interval covers whether or not it is obeyed.
 */
export function countInference(
  looks: readonly CountLook[],
  obeyed: readonly CountLook[],
  successes: number,
  { underNull, alpha, binding }: { underNull: number; alpha: number; binding: boolean },
): CountInference {
  const counted = binding ? looks : ignoringFutility(looks);
  const start = (successes + 0.5) / (last(looks).size + 1);
  const balance = (rate: number): number => {
    const { above, below } = tails(obeyed, successes, rate);
    return above - below;
  };
  return {
    p: Math.min(1, tails(counted, successes, underNull).above),
    lower: rateWhere((rate) => tails(counted, successes, rate).above - alpha, start),
    upper: rateWhere((rate) => alpha - tails(looks, successes, rate).below, start),
    medianUnbiased: rateWhere(balance, start),
    unbiased: unbiasedRate(obeyed, successes),
  };
}
