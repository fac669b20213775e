// Where each hypothesis stands after the rejections so far: the α that it holds, and whether it can still be rejected.
import type { Warning } from '../../../schemas/common.ts';
import type { TestedHypothesis } from '../../../schemas/graph-design/monitoring.ts';
import type { Graph } from '../graph/graph.ts';
import type { GraphRejection } from '../graph/sequential-graph.ts';
import type { RunningGraph } from './levels.ts';
import type { Track } from './tracks.ts';

export interface Standing {
  design: RunningGraph;
  graph: Graph;
  tracks: readonly Track[];
  rejections: readonly GraphRejection[];
  /** The analyses so far. */
  count: number;
}

/** The share of α that hypothesis i held at the end of an analysis, or when it was rejected. */
export function weightAfter({ graph, rejections }: Standing, i: number, analysis: number): number {
  const made = rejections.filter((rejection) => rejection.analysis <= analysis);
  return made.find(({ index }) => index === i)?.weight ?? (made.at(-1)?.after ?? graph).weights[i];
}

/** Whether some look of hypothesis i crosses the bound of its highest level. */
function crossesAtBest({ design, tracks }: Standing, i: number): boolean {
  const bounds = tracks[i].boundsAt(design.hypotheses[i].levels.length - 1);
  return tracks[i].z.some((z, k) => z >= (bounds[k]?.z ?? Infinity));
}

/** Whether it has no look to come, if its futility and harm bounds are obeyed. */
function isOver({ ended, history }: Track): boolean {
  const decision = history?.looks.at(-1)?.decision;
  return ended || decision === 'stop-futility' || decision === 'stop-harm';
}

/** Those that hold α and have a look to come, and those that could be rejected with the α that these would pass on. */
function stillOpen(standing: Standing): Set<number> {
  const { design, graph, tracks, rejections } = standing;
  const { weights, transitions } = rejections.at(-1)?.after ?? graph;
  const usable = (i: number): boolean =>
    !isOver(tracks[i]) || (design.spec.hypotheses[i].lookBack && crossesAtBest(standing, i));
  // A set visits what is added to it on the way.
  const open = new Set([...weights.keys()].filter((i) => weights[i] > 0 && !isOver(tracks[i])));
  for (const i of open) {
    for (const [j, edge] of transitions[i].entries()) if (edge > 0 && usable(j)) open.add(j);
  }
  return open;
}

export function verdictsOf(standing: Standing): TestedHypothesis['decision'][] {
  const open = stillOpen(standing);
  return standing.tracks.map(({ history, ended }, i) => {
    if (standing.rejections.some(({ index }) => index === i)) return 'stop-efficacy';
    const own = history?.looks.at(-1)?.decision;
    if (own === 'stop-harm') return own;
    if (!open.has(i)) return 'stop-futility';
    if (ended) return 'await-alpha';
    return own === 'stop-futility' ? own : 'continue';
  });
}

export function standingWarnings(standing: Standing, i: number): Warning[] {
  const { design, tracks, rejections, count } = standing;
  const { analyses, ended } = tracks[i];
  const { analyses: planned, lookBack } = design.spec.hypotheses[i];
  if (rejections.some(({ index }) => index === i)) return [];
  const latest = analyses.at(-1) ?? -1;
  if (ended) {
    if (lookBack || weightAfter(standing, i, Infinity) <= weightAfter(standing, i, latest)) return [];
    const message =
      'It gained alpha after its final look, and the design has no lookBack for it, so it is not tested again.';
    return [{ code: 'alpha-after-final-look', message }];
  }
  // A record has checked this already, when its looks were entered.
  const missed = design.issued
    ? undefined
    : planned.find((analysis) => analysis > latest + 1 && analysis <= count);
  if (missed === undefined) return [];
  const message = `No look was sent for analysis ${missed}, where one is planned, so it was not tested there. If its last look was final, send final: true.`;
  return [{ code: 'look-missing', message }];
}
