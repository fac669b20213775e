// Every share of α that each hypothesis can come to hold.
import { type Graph, withRejected } from './graph.ts';

export interface Reachable {
  weight: number;
  /** A smallest set of rejections that gives it, in an order in which they can occur. */
  after: number[];
}

/** Weights that agree to this many digits are one row of the table. */
const DIGITS = 11;

/**
 * For each hypothesis its positive weights, lowest first; undefined as soon as there are more than `limit`
 * in all. The graph after a set of rejections does not depend on their order, so each set is visited once.
 */
export function reachableWeights(start: Graph, limit: number): Reachable[][] | undefined {
  const found = start.weights.map(() => new Map<number, Reachable>());
  const visited = new Uint8Array(2 ** start.weights.length);
  let count = 0;
  const visit = (graph: Graph, rejected: number, after: number[]): void => {
    visited[rejected] = 1;
    graph.weights.forEach((weight, i) => {
      if (weight === 0 || count > limit) return;
      const key = Number(weight.toPrecision(DIGITS));
      const known = found[i].get(key);
      if (!known) count++;
      if (!known || after.length < known.after.length) found[i].set(key, { weight, after });
      const larger = rejected | (1 << i);
      if (!visited[larger]) visit(withRejected(graph, i), larger, [...after, i]);
    });
  };
  visit(start, 0, []);
  return count > limit
    ? undefined
    : found.map((rows) => [...rows.values()].sort((a, b) => a.weight - b.weight));
}
