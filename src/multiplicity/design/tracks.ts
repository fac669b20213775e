// The outcomes of each hypothesis of a graph, read as its own design's analysis reads them.
import type { AnalysisRequest } from '../../../schemas/analysis/analysis-request.ts';
import type { GraphAnalysisRequest, GraphLook } from '../../../schemas/graph-design/monitoring.ts';
import { checkStatistics, statisticsOf } from '../../analysis/analyse.ts';
import { type AnalysisHistory, historyOf, progressOf } from '../../analysis/history.ts';
import { checkGrowth } from '../../analysis/history-checks.ts';
import { invalid, under } from '../../refusal.ts';
import { ownDesign, type RunningGraph } from './levels.ts';
import { analysisNumbers, efficacyAt, placesIn } from './monitor.ts';

/** One hypothesis so far. */
export interface Track {
  /** At the level at which it was designed; absent before its first look. */
  history?: AnalysisHistory;
  options: Omit<AnalysisRequest, 'looks'>;
  /** The analysis of each of its looks, counted from 0, and its z there. */
  analyses: number[];
  z: number[];
  /** It has had its final look, or the trial's record has ended without one. */
  ended: boolean;
  /** Its bound at each of its looks, at level l. */
  boundsAt(l: number): GraphLook['efficacy'][];
}

function trackOf(graph: RunningGraph, i: number, sent?: GraphAnalysisRequest['hypotheses'][number]): Track {
  const { looks = [], final = false, fractionBy } = sent ?? {};
  const options = { final, fractionBy, overrun: false } as Track['options'];
  const trialEnded = graph.issued?.at(-1)?.final ?? false;
  if (looks.length === 0) return { options, analyses: [], z: [], ended: trialEnded, boundsAt: () => [] };
  const analyses = analysisNumbers(graph, i, looks).map((analysis) => analysis - 1);
  const design = ownDesign(graph, i, looks.length);
  const statistics = statisticsOf(design, {
    ...options,
    looks: looks.map(({ analysis: _, ...look }) => look),
  });
  checkStatistics(statistics);
  checkGrowth(statistics);
  const history = historyOf(design, statistics, final);
  const progress = { looks: progressOf(design, statistics), final };
  const known: GraphLook['efficacy'][][] = [];
  return {
    ...{ history, options, analyses },
    z: history.looks.map((look) => look.z),
    ended: trialEnded || history.looks[looks.length - 1].final,
    boundsAt: (l) => (known[l] ??= efficacyAt(graph, i, l, progress)),
  };
}

/** In the order of the design. */
export function tracksOf(graph: RunningGraph, { hypotheses }: GraphAnalysisRequest): Track[] {
  if (hypotheses.every(({ looks }) => looks.length === 0))
    throw invalid('/hypotheses', 'No hypothesis has a look. Give at least one.');
  return placesIn(graph, hypotheses).map((j, i) =>
    under(`/hypotheses/${j}`, () => trackOf(graph, i, hypotheses[j])),
  );
}
