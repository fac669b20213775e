// The groups of a graph, checked. A hypothesis that no group names is tested by Bonferroni's inequality.
import type { GraphGroup } from '../../../schemas/multiplicity/graph.ts';
import { invalid, noAnswer, under } from '../../refusal.ts';
import { checkCorrelation } from '../correlation.ts';
import { type Graph, withRejected } from './graph.ts';

export interface Group {
  test: GraphGroup['test'];
  /** Indices of hypotheses, in the order of the correlation's rows. */
  members: number[];
  correlation: number[][];
}

/** A closed test has 2ⁿ − 1 intersections. */
export const MOST_CLOSED_HYPOTHESES = 12;

/** Only the groups that differ from Bonferroni's test. */
export function readGroups(
  hypotheses: readonly { name: string }[],
  sent: readonly GraphGroup[] = [],
): Group[] {
  const taken = new Set<number>();
  const groups = sent.map(({ hypotheses: names, test, correlation }, g): Group => {
    const members = names.map((name, j) => {
      const i = hypotheses.findIndex((hypothesis) => hypothesis.name === name);
      const fault = i < 0 ? 'is not the name of a hypothesis' : taken.has(i) && 'is in a group already';
      if (fault)
        throw invalid(
          `/groups/${g}/hypotheses/${j}`,
          `${JSON.stringify(name)} ${fault}. Each hypothesis is in at most one group.`,
        );
      taken.add(i);
      return i;
    });
    if ((test === 'parametric') !== (correlation !== undefined)) {
      throw invalid(
        `/groups/${g}/correlation`,
        correlation
          ? `correlation applies only with test: parametric, not ${test}. Leave it out.`
          : 'correlation is missing, but a parametric group needs it. Equal arms that share a control have 0.5.',
      );
    }
    if (correlation) under(`/groups/${g}`, () => checkCorrelation(correlation, members.length));
    return { test, members, correlation: correlation ?? [] };
  });
  const sharper = groups.filter(({ test, members }) => test !== 'bonferroni' && members.length > 1);
  if (sharper.length === 0 || hypotheses.length <= MOST_CLOSED_HYPOTHESES) return sharper;
  throw noAnswer(
    '/groups',
    `With groups every intersection is tested, which is done for up to ${MOST_CLOSED_HYPOTHESES} hypotheses, but there are ${hypotheses.length}.`,
  );
}

/** By intersection, as a bit mask: the weights once every hypothesis outside it has left the graph. */
export function intersectionWeights(start: Graph): number[][] {
  const count = start.weights.length;
  const table: number[][] = Array(2 ** count);
  const visit = (graph: Graph, set: number, from: number): void => {
    table[set] = graph.weights;
    for (let i = from; i < count; i++) visit(withRejected(graph, i), set & ~(1 << i), i + 1);
  };
  visit(start, 2 ** count - 1, 0);
  return table;
}

/** The part of a group that lies in an intersection, and can reject it. */
export function partOf(
  { test, members, correlation }: Group,
  set: number,
  weights: readonly number[],
): Group {
  const kept = [...members.keys()].filter(
    (j) => (set >> members[j]) & 1 && (test === 'hochberg' || weights[members[j]] > 0),
  );
  return {
    test,
    members: kept.map((j) => members[j]),
    correlation:
      test === 'parametric' ? kept.map((row) => kept.map((column) => correlation[row][column])) : [],
  };
}

export function ungrouped(groups: readonly Group[], count: number): Group {
  const members = Array.from({ length: count }, (_, i) => i).filter(
    (i) => !groups.some((group) => group.members.includes(i)),
  );
  return { test: 'bonferroni', members, correlation: [] };
}
