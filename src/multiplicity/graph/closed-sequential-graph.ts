// A sequential graph with parametric groups, as a closed test. A hypothesis is rejected at an analysis when every
// intersection that holds it crosses a bound there, or holds a hypothesis that was rejected earlier.
import type { Warning } from '../../../schemas/common.ts';
import type {
  SequentialGraphRequest,
  SequentialGraphTest,
} from '../../../schemas/multiplicity/sequential-graph.ts';
import { upperTail } from '../../numerics/normal.ts';
import { membersOf } from '../members.ts';
import { type Graph, withRejected } from './graph.ts';
import { intersectionWeights } from './groups.ts';
import { IntersectionBounds } from './intersection-bounds.ts';
import type { ReadHypothesis } from './read-hypothesis.ts';
import { type GraphRejection, ON_BOUND } from './sequential-graph.ts';
import type { JointGroup } from './sequential-groups.ts';

/** `z` is by hypothesis, then by analysis so far. */
export interface GraphData {
  graph: Graph;
  read: readonly ReadHypothesis[];
  z: readonly number[][];
  lookBack: boolean[];
}

export interface GraphOutcome extends Pick<SequentialGraphTest, 'intersections'> {
  rejections: GraphRejection[];
  adjusted?: number[];
  warnings: Warning[];
}

/** How far hypothesis i is past its bound, at the analysis that counts and where that is furthest. */
function margin(
  { z, lookBack }: GraphData,
  bounds: readonly number[][],
  i: number,
  analysis: number,
): { by: number; at: number } {
  let best = { by: -Infinity, at: analysis };
  for (let at = analysis; at >= (lookBack[i] ? 0 : analysis); at--) {
    const by = z[i][at] - bounds[i][at] + ON_BOUND;
    if (by > best.by && best.by < 0) best = { by, at };
  }
  return best;
}

function rejectionsOf(data: GraphData, bounds: readonly number[][][]): GraphRejection[] {
  const rejections: GraphRejection[] = [];
  let { graph } = data;
  let left = bounds.length - 1;
  for (let analysis = 0; analysis < data.z[0].length; analysis++) {
    let standing = 0;
    for (let set = left; set !== 0; set = (set - 1) & left) {
      if (!membersOf(set).some((i) => margin(data, bounds[set], i, analysis).by >= 0)) standing |= set;
    }
    while ((left & ~standing) !== 0) {
      const margins = membersOf(left & ~standing).map((index) => ({
        index,
        ...margin(data, bounds[left], index, analysis),
      }));
      const { index, at } = margins.reduce((a, b) => (b.by > a.by ? b : a));
      const weight = graph.weights[index];
      graph = withRejected(graph, index);
      rejections.push({
        index,
        analysis,
        crossedAt: at,
        weight,
        bound: bounds[left][index][at],
        after: graph,
      });
      left &= ~(1 << index);
    }
  }
  return rejections;
}

function adjustedOf({ z, lookBack }: GraphData, intersections: IntersectionBounds): number[] {
  let adjusted = z.map(() => Infinity);
  for (let analysis = 0; analysis < z[0].length; analysis++) {
    const next = z.map(() => 0);
    for (let set = 1; set < 2 ** z.length; set++) {
      const members = membersOf(set);
      const level = Math.min(
        intersections.level(set, analysis, lookBack),
        ...members.map((i) => adjusted[i]),
      );
      for (const i of members) next[i] = Math.max(next[i], level);
    }
    adjusted = next;
  }
  return adjusted;
}

export function closedSequentialGraph(
  { alpha, hypotheses }: SequentialGraphRequest,
  data: GraphData,
  groups: readonly JointGroup[],
): GraphOutcome {
  const table = intersectionWeights(data.graph);
  const solved = new IntersectionBounds(groups, data.read, table, alpha);
  const affordable = solved.affordsLevels(data.z[0].length);
  const message =
    'With these groups the adjusted p-values are more work than one request may take, so they are left out. The decisions are complete.';
  const intersections = solved.bounds.slice(1).map((bounds, row) => {
    const members = membersOf(row + 1);
    return {
      hypotheses: members.map((i) => hypotheses[i].name),
      weights: members.map((i) => table[row + 1][i]),
      looks: bounds[0].map((_, k) => ({
        look: k + 1,
        nominalLevels: members.map((i) => (bounds[i][k] < Infinity ? upperTail(bounds[i][k]) : null)),
      })),
    };
  });
  return {
    rejections: rejectionsOf(data, solved.bounds),
    adjusted: affordable ? adjustedOf(data, solved) : undefined,
    intersections: intersections.sort((a, b) => a.hypotheses.length - b.hypotheses.length),
    warnings: affordable ? [] : [{ code: 'no-adjusted-p', message }],
  };
}
