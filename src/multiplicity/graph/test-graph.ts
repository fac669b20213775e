// A graphical procedure on one set of p-values.

import type { GraphRequest, GraphTest } from '../../../schemas/multiplicity/graph.ts';
import { closedGraph } from './closed-graph.ts';
import { rejectionsInOrder } from './graph.ts';
import { readGroups } from './groups.ts';
import { graphWarnings, readGraph, stateOf } from './read-graph.ts';

/** A p-value within this share of its level is on it, and rejects: each of m updates rounds a sum of m edges. */
function roundingAllowance(count: number): number {
  return Math.max(1e-14, (count * count * Number.EPSILON) / 2);
}

export function testGraph(request: GraphRequest): GraphTest {
  const { alpha, hypotheses } = request;
  const graph = readGraph(request);
  const groups = readGroups(hypotheses, request.groups);
  const closed = groups.length > 0 ? closedGraph(request, graph, groups) : undefined;
  const atAnyAlpha =
    closed?.rejections ??
    rejectionsInOrder(
      graph,
      hypotheses.map(({ p }) => p),
    );
  const rejections = atAnyAlpha.filter(
    ({ adjustedP }) => adjustedP <= alpha * (1 + roundingAllowance(hypotheses.length)),
  );
  const end = rejections.at(-1)?.after ?? graph;
  return {
    alpha,
    graph: stateOf(graph),
    hypotheses: hypotheses.map(({ name, p }, i) => {
      const rejection = atAnyAlpha.find(({ index }) => index === i);
      const rejected = rejection !== undefined && rejections.includes(rejection);
      const adjustedP = Math.min(rejection?.adjustedP ?? 1, rejected ? alpha : 1);
      return { name, p, rejected, adjustedP, level: alpha * (rejected ? rejection.weight : end.weights[i]) };
    }),
    steps: rejections.map(({ index, weight, after }, step) => ({
      step: step + 1,
      hypothesis: hypotheses[index].name,
      p: hypotheses[index].p,
      level: alpha * weight,
      after: stateOf(after),
    })),
    intersections: closed?.intersections,
    warnings: [...graphWarnings(request, graph), ...(closed?.warnings ?? [])],
  };
}
