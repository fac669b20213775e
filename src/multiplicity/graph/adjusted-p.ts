// The smallest α at which each hypothesis of a sequential graph would have been rejected by now.
import { type Graph, rejectionsInOrder } from './graph.ts';
import { repeatedLevel } from './level-bounds.ts';
import { byAnalysis, type ReadHypothesis } from './read-hypothesis.ts';

/** Rejection by analysis k at level α is the plain procedure on repeated p-values, with earlier rejections kept. */
export function adjustedPValues(
  graph: Graph,
  read: readonly ReadHypothesis[],
  lookBack: boolean[],
  count: number,
): number[] {
  const repeated = read.map((hypothesis) => {
    const own = hypothesis.z.map((z, k) =>
      Number.isNaN(z) ? Infinity : repeatedLevel(hypothesis.test, k, z),
    );
    return byAnalysis(hypothesis, own, count, Infinity);
  });
  const adjusted = read.map(() => Infinity);
  for (let k = 0; k < count; k++) {
    const pValues = repeated.map((levels, i) => Math.min(...levels.slice(lookBack[i] ? 0 : k, k + 1)));
    for (const { index, adjustedP } of rejectionsInOrder(graph, pValues, adjusted))
      adjusted[index] = adjustedP;
  }
  return adjusted;
}
