// Conditional power: the chance of crossing the upper efficacy bound at a later look, given z now.

import { last, sum } from '../numerics/arrays.ts';
import { density, upperTail } from '../numerics/normal.ts';
import { noAnswer } from '../refusal.ts';
import { type Boundary, scoreIntervals, sliceLooks } from './boundary.ts';
import { convolve } from './convolve.ts';
import { trace } from './crossing.ts';
import { fromLook, standardise, type ZDistribution } from './distribution.ts';
import { chanceAbove } from './exits.ts';
import { finestSd, type Grid, type Interval, layGrid, NEGLIGIBLE_SD, weigh } from './grid.ts';
import { startPaths } from './paths.ts';
import { continuation, regionsOf, type StoppingRule, standardisedRegions } from './regions.ts';

/** The chance under θ of rejecting at one of the `later` looks, from z at `information`. */
export function conditionalPower(later: StoppingRule, theta: number, information: number, z: number): number {
  const densities = trace(later, startPaths(theta, { information, score: z * Math.sqrt(information) }));
  const { looks } = regionsOf(later);
  const chances = densities.map((paths, k) => chanceAbove(paths, later.information[k], looks[k].efficacy));
  return Math.min(1, sum(chances));
}

/** The same under any distribution of z. One by look has the present look first, then the later ones. */
export function conditionalPowerUnder(
  later: StoppingRule,
  distribution: ZDistribution,
  information: number,
  z: number,
): number {
  if ('drift' in distribution) return conditionalPower(later, distribution.drift, information, z);
  if (distribution.maximum) {
    throw noAnswer(
      '',
      'With max-combo the largest z alone does not tell the conditional power, so this cannot be done.',
    );
  }
  const regions = standardisedRegions(later, fromLook(distribution, 1));
  return conditionalPower(regions, 0, distribution.information[0], standardise(distribution, 0, z));
}

/** The scores at look k that the earlier `starts` can reach, and from which rejection is still possible. */
function relevantScores(boundary: Boundary, theta: number, starts: readonly number[][], k: number): Interval {
  const { information, efficacy } = boundary;
  let lowest = Infinity;
  let highest = -Infinity;
  let hopeless = Infinity;
  for (let j = 0; j < information.length; j++) {
    const gap = information[k] - information[j];
    const radius = NEGLIGIBLE_SD * Math.sqrt(Math.abs(gap));
    const root = Math.sqrt(information[j]);
    if (j > k) hopeless = Math.min(hopeless, efficacy[j] * root + theta * gap - radius);
    if (j >= k) continue;
    for (const z of starts[j]) {
      lowest = Math.min(lowest, z * root + theta * gap - radius);
      highest = Math.max(highest, z * root + theta * gap + radius);
    }
  }
  return { lower: Math.max(lowest, hopeless), upper: highest };
}

/**
 * Conditional power from each z in `starts[k]` at every interim look k, in one backward pass:
 * Vₖ(s) = P(Sₖ₊₁ ≥ bₖ₊₁ | s) + ∫ Vₖ₊₁(y) φ(y | s) dy over the continuation region of look k + 1.
 */
export function conditionalPowers(
  boundary: Boundary,
  theta: number,
  starts: readonly number[][],
): number[][] {
  const { information, efficacy } = boundary;
  const powers: number[][] = information.map(() => []);
  let ahead: Grid = layGrid([], 1, 0);
  let weighted: Float64Array = ahead.nodes;

  for (let k = information.length - 2; k >= 0; k--) {
    const increment = information[k + 1] - information[k];
    const sd = Math.sqrt(increment);
    const shift = theta * increment;
    const bound = efficacy[k + 1] * Math.sqrt(information[k + 1]);
    const { nodes } = ahead;
    powers[k] = starts[k].map((z) => {
      const mean = z * Math.sqrt(information[k]) + shift;
      let onward = 0;
      for (let i = 0; i < nodes.length; i++) onward += weighted[i] * density((nodes[i] - mean) / sd);
      return Math.min(1, upperTail((bound - mean) / sd) + onward / sd);
    });
    if (k === 0) break;

    const { lower, upper } = relevantScores(boundary, theta, starts, k);
    const intervals = scoreIntervals(continuation(boundary, k), information[k], lower, upper);
    const into = Math.sqrt(information[k] - information[k - 1]);
    const grid = layGrid(intervals, finestSd(into, sd, starts[k - 1].length > 0), 0);
    const values = convolve(ahead, weighted, grid, { shift: -shift, sd, reach: NEGLIGIBLE_SD });
    for (let i = 0; i < values.length; i++) values[i] += upperTail((bound - grid.nodes[i] - shift) / sd);
    ahead = grid;
    weighted = weigh(grid, values);
  }
  return powers;
}

/** The same under any distribution of z. */
export function conditionalPowersUnder(
  boundary: Boundary,
  distribution: ZDistribution,
  starts: readonly number[][],
): number[][] {
  if ('drift' in distribution) return conditionalPowers(boundary, distribution.drift, starts);
  if (distribution.maximum) return [];
  return boundary.information.map((at, k, { length }) =>
    (k < length - 1 ? starts[k] : []).map((z) =>
      conditionalPowerUnder(sliceLooks(boundary, k + 1), fromLook(distribution, k), at, z),
    ),
  );
}

/** The looks of a boundary that lie after `information`; none when it is at or past the last. */
export function looksAfter(boundary: Boundary, information: number): Boundary {
  const next = boundary.information.findIndex((at) => at > information);
  return sliceLooks(boundary, information < last(boundary.information) ? next : boundary.information.length);
}
