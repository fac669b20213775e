// A graph with groups. Its tests are not consonant, so every intersection is tested, with the graph's weights.
import type { Warning } from '../../../schemas/common.ts';
import type { GraphRequest, GraphTest } from '../../../schemas/multiplicity/graph.ts';
import { membersOf } from '../members.ts';
import { type Graph, type Rejection, withRejected } from './graph.ts';
import { groupP } from './group-tests.ts';
import { type Group, intersectionWeights, partOf, ungrouped } from './groups.ts';
import { ParametricTests } from './parametric.ts';

/** Hochberg's test has no weights of its own, which matters if its members can hold unequal ones. */
export function groupWarnings(
  names: readonly string[],
  groups: readonly Group[],
  table: readonly number[][],
): Warning[] {
  return groups.flatMap((group) => {
    if (group.test !== 'hochberg') return [];
    const unequal = table.some((weights, set) => {
      const held = partOf(group, set, weights).members.map((i) => weights[i]);
      return Math.max(...held) - Math.min(...held) > 1e-6;
    });
    const message = `${group.members.map((i) => names[i]).join(', ')} can hold unequal weights, but Hochberg's test shares their total equally, even with one that has none. The familywise error holds. To keep the weights, use simes.`;
    return unequal ? [{ code: 'hochberg-ignores-weights', message }] : [];
  });
}

/** Those with an adjusted p of at most 1, in its order; among equals, the one whose p is least for its weight. */
function inOrder(start: Graph, p: readonly number[], adjusted: readonly number[]): Rejection[] {
  const left = new Set([...p.keys()].filter((i) => adjusted[i] <= 1));
  const rejections: Rejection[] = [];
  let graph = start;
  while (left.size > 0) {
    const { weights } = graph;
    const need = (i: number): number => (weights[i] > 0 ? p[i] / weights[i] : Number.MAX_VALUE);
    const [index] = [...left].sort((a, b) => adjusted[a] - adjusted[b] || need(a) - need(b));
    left.delete(index);
    graph = withRejected(graph, index);
    rejections.push({ index, adjustedP: adjusted[index], weight: weights[index], after: graph });
  }
  return rejections;
}

export function closedGraph(
  { hypotheses }: GraphRequest,
  graph: Graph,
  groups: readonly Group[],
): { rejections: Rejection[]; intersections: GraphTest['intersections']; warnings: Warning[] } {
  const p = hypotheses.map((hypothesis) => hypothesis.p);
  const names = hypotheses.map(({ name }) => name);
  const table = intersectionWeights(graph);
  const all = [...groups, ungrouped(groups, p.length)];
  const parametric = new ParametricTests(groups, table, 1);
  const adjusted = p.map(() => 0);
  const intersections = table.slice(1).map((weights, row) => {
    const members = membersOf(row + 1);
    const least = Math.min(
      ...all.map((group) => groupP(partOf(group, row + 1, weights), weights, p, parametric)),
    );
    for (const i of members) adjusted[i] = Math.max(adjusted[i], least);
    return {
      hypotheses: members.map((i) => names[i]),
      weights: members.map((i) => weights[i]),
      p: Math.min(1, least),
    };
  });
  return {
    rejections: inOrder(graph, p, adjusted),
    intersections: intersections.sort((a, b) => a.hypotheses.length - b.hypotheses.length),
    warnings: groupWarnings(names, groups, table),
  };
}
