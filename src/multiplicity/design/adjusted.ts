// Adjusted p-values of a graph design, by those of the sequential graph.

import { adjustedPValues } from '../graph/adjusted-p.ts';
import type { Graph } from '../graph/graph.ts';
import { boundsAtLevel } from '../graph/level-bounds.ts';
import type { ReadHypothesis } from '../graph/read-hypothesis.ts';
import type { RunningGraph } from './levels.ts';
import type { Track } from './tracks.ts';

const SAME_BOUND = 1e-6;

/**
 * They need each bound at every possible level, which only its family can give. So there are none if the family
 * does not give the bounds in use, as with a maximum of several tests, or bounds that another release issued.
 */
export function adjustedOver(
  design: RunningGraph,
  graph: Graph,
  tracks: readonly Track[],
  count: number,
): number[] | undefined {
  const read = tracks.map(({ history, analyses, z }, i): ReadHypothesis => {
    const { efficacy, looks: planned } = design.hypotheses[i].design.spec;
    return {
      test: { fractions: [], times: [], ...history?.monitoring.timing, efficacy, planned },
      analyses,
      z,
    };
  });
  const followsFamily = ({ test, z }: ReadHypothesis, i: number): boolean => {
    const { levels } = design.hypotheses[i];
    return (z.length === 0 ? [] : [0, levels.length - 1]).every((l) => {
      const used = tracks[i].boundsAt(l).map((bound) => bound?.z ?? Infinity);
      return boundsAtLevel(test, levels[l].level).z.every(
        (bound, k) => bound === used[k] || Math.abs(bound - used[k]) <= SAME_BOUND,
      );
    });
  };
  const lookBack = design.spec.hypotheses.map((hypothesis) => hypothesis.lookBack);
  return read.every(followsFamily) ? adjustedPValues(graph, read, lookBack, count) : undefined;
}
