// The smallest alpha at which a closed test would have rejected a hypothesis by now: the largest, over its
// intersections, of the smallest repeated p-value that each has had.
import { last } from '../../numerics/arrays.ts';
import type { RepeatedP } from '../combination/repeated-p.ts';

/** `scores[k][set]` is −Infinity where the intersection was not tested at stage k. */
export function repeatedAdjustedP(
  scores: readonly Float64Array[],
  repeatedP: RepeatedP,
  count: number,
): number[] {
  const known = scores.map(() => new Map<number, number>());
  const valueAt = (k: number, score: number): number => {
    const value = known[k].get(score) ?? repeatedP(k, score);
    known[k].set(score, value);
    return value;
  };
  const latest = last(scores);
  const hardestFirst = [...latest.keys()].sort((a, b) => Math.sign(latest[a] - latest[b]) || b - a);
  return Array.from({ length: count }, (_, i) => {
    let largest = 0;
    // A repeated p-value falls as the score rises, so most intersections are passed over without a search.
    const settled = (set: number): boolean =>
      known.some((values, k) => [...values].some(([score, p]) => p <= largest && score <= scores[k][set]));
    for (const set of hardestFirst) {
      if (((set >> i) & 1) === 0 || largest === 1 || settled(set)) continue;
      let least = 1;
      for (let k = scores.length - 1; k >= 0 && least > largest; k--)
        least = Math.min(least, valueAt(k, scores[k][set]));
      largest = Math.max(largest, least);
    }
    return largest;
  });
}
