// Predictive power: conditional power averaged over a normal posterior for θ, in one pass.
// With posterior precision P and mean m, the posterior mean after more information u moves by
//   W = (ΔS − m u) / (P + u),
// which is a Brownian motion without drift in the time u / (P (P + u)). The bounds are carried over to W.

import type { Boundary } from './boundary.ts';
import { chanceAbove } from './exits.ts';
import { NEGLIGIBLE_SD } from './grid.ts';
import { advance, type Start, startPaths } from './paths.ts';
import { continuation } from './regions.ts';

/** A normal prior for θ. Precision 0 is the flat prior. */
export interface NormalPrior {
  mean: number;
  precision: number;
}

export const FLAT_PRIOR: NormalPrior = { mean: 0, precision: 0 };

/** The chance of crossing the upper efficacy bound at one of the `later` looks, from `now`. */
export function predictivePower(later: Boundary, now: Start, prior: NormalPrior): number {
  const precision = prior.precision + now.information;
  const mean = (prior.precision * prior.mean + now.score) / precision;
  const gains = later.information.map((at) => at - now.information);
  // W is multiplied by P, so that a sharp prior leaves the ordinary scale.
  const times = gains.map((gain) => gain / (1 + gain / precision));
  const carried = (z: number, k: number): number =>
    (z * Math.sqrt(later.information[k]) - now.score - mean * gains[k]) / (1 + gains[k] / precision);
  const targets = later.efficacy.map(carried);

  let paths = startPaths(0);
  let power = 0;
  for (let k = 0; k < times.length; k++) {
    const root = Math.sqrt(times[k]);
    power += chanceAbove(paths, times[k], targets[k] / root);
    if (k === times.length - 1) break;
    const hopeless = Math.min(
      ...targets.map((target, j) =>
        j > k ? target - NEGLIGIBLE_SD * Math.sqrt(times[j] - times[k]) : Infinity,
      ),
    );
    const region = continuation(later, k).map(({ lower, upper }) => ({
      lower: Math.max(carried(lower, k), hopeless) / root,
      upper: carried(upper, k) / root,
    }));
    paths = advance(paths, times[k], region, times[k + 1], { depth: 0, thetaSpread: 0 });
  }
  return Math.min(1, power);
}
