// Sequentially rejective weighted Bonferroni tests as a graph (Bretz, Maurer, Brannath and Posch 2009).
import { sum } from '../../numerics/arrays.ts';

export interface Graph {
  /** Shares of α. */
  weights: number[];
  transitions: number[][];
  /** The share of each row that goes nowhere. Carrying it lets the update avoid forming 1 − g. */
  leaks: number[];
}

/**
 * The graph once hypothesis i is rejected: wⱼ += wᵢ gᵢⱼ and gⱼₖ = (gⱼₖ + gⱼᵢ gᵢₖ) / (1 − gⱼᵢ gᵢⱼ).
 * The denominator is taken as the sum of the row's numerators and its leak, to which it is equal.
 * Nothing is subtracted, so edges of 1e-12 keep their digits and no row can come to more than 1.
 */
export function withRejected({ weights, transitions, leaks }: Graph, i: number): Graph {
  const onward = transitions[i];
  const next: Graph = { weights: [], transitions: [], leaks: [] };
  transitions.forEach((row, j) => {
    const shares = row.map((edge, k) => (j === i || k === i || k === j ? 0 : edge + row[i] * onward[k]));
    const leak = leaks[j] + row[i] * leaks[i];
    const total = sum(shares) + leak;
    next.weights.push(j === i ? 0 : Math.min(1, weights[j] + weights[i] * onward[j]));
    next.transitions.push(total > 0 ? shares.map((share) => share / total) : shares);
    next.leaks.push(total > 0 ? leak / total : 1);
  });
  return next;
}

/** The rejection of one hypothesis as α grows. */
export interface Rejection {
  index: number;
  /** The α at which it is rejected. */
  adjustedP: number;
  /** Its share of α then. */
  weight: number;
  after: Graph;
}

/**
 * The hypotheses in order of rejection, leaving out those that are never rejected. A hypothesis without
 * weight is not tested, even at p = 0. `earlier` is the α at which each was rejected at an earlier analysis.
 */
export function rejectionsInOrder(
  start: Graph,
  pValues: readonly number[],
  earlier?: readonly number[],
): Rejection[] {
  const rejected: Rejection[] = [];
  const unrejected = new Set(pValues.keys());
  let graph = start;
  let adjustedP = 0;
  while (unrejected.size > 0) {
    let index = -1;
    let smallest = Infinity;
    for (const i of unrejected) {
      const weight = graph.weights[i];
      const needed = Math.min(weight > 0 ? pValues[i] / weight : Infinity, earlier?.[i] ?? Infinity);
      if (needed < smallest) [index, smallest] = [i, needed];
    }
    if (index < 0) break;
    adjustedP = Math.max(adjustedP, smallest);
    const weight = graph.weights[index];
    graph = withRejected(graph, index);
    unrejected.delete(index);
    rejected.push({ index, adjustedP, weight, after: graph });
  }
  return rejected;
}
