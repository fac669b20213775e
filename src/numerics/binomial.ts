// The binomial distribution, with relative accuracy in both tails.
import { sum } from './arrays.ts';

/** P(X = x) for x from 0 to `size`: by the ratio of neighbours outwards from the mode, then scaled to sum to 1. */
export function binomialChances(size: number, rate: number): Float64Array {
  const chances = new Float64Array(size + 1);
  const mode = Math.min(size, Math.floor((size + 1) * rate));
  const odds = rate / (1 - rate);
  chances[mode] = 1;
  for (let x = mode; x < size && chances[x] > 0; x++)
    chances[x + 1] = (chances[x] * odds * (size - x)) / (x + 1);
  for (let x = mode; x > 0 && chances[x] > 0; x--)
    chances[x - 1] = (chances[x] * x) / (odds * (size - x + 1));
  const total = sum(chances);
  for (let x = 0; x <= size; x++) chances[x] /= total;
  return chances;
}

/** P(X ≥ x) for x from 0 to one past the largest value, from the chances of each value. */
export function upperTails(chances: Float64Array): Float64Array {
  const tails = new Float64Array(chances.length + 1);
  for (let x = chances.length - 1; x >= 0; x--) tails[x] = tails[x + 1] + chances[x];
  return tails;
}

/** The chances of the sum of two independent counts. */
export function convolveCounts(first: Float64Array, second: Float64Array): Float64Array {
  const chances = new Float64Array(first.length + second.length - 1);
  for (let x = 0; x < first.length; x++) {
    const chance = first[x];
    if (chance > 0) for (let y = 0; y < second.length; y++) chances[x + y] += chance * second[y];
  }
  return chances;
}
