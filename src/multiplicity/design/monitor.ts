// The bounds of a running trial with several hypotheses, at every level.
import type { BoundariesRequest, MonitoredLook } from '../../../schemas/design/boundaries.ts';
import type {
  GraphBoundaries,
  GraphBoundariesRequest,
  GraphLook,
} from '../../../schemas/graph-design/monitoring.ts';
import { interimBoundaries, monitor } from '../../design/monitoring/monitor.ts';
import { conflict, invalid, under } from '../../refusal.ts';
import { levelDesign, ownDesign, type RunningGraph, recordedLooks } from './levels.ts';
import { briefBound, ofHypothesis } from './plan.ts';

/** Where each hypothesis of the design stands in a request, or −1. Refuses a name that is unknown or repeated. */
export function placesIn({ hypotheses }: RunningGraph, sent: readonly { name: string }[]): number[] {
  const names = hypotheses.map(({ name }) => name);
  sent.forEach(({ name }, j) => {
    const pointer = `/hypotheses/${j}/name`;
    if (!names.includes(name))
      throw invalid(
        pointer,
        `name is ${JSON.stringify(name)}, but the design has ${names.map((known) => JSON.stringify(known)).join(', ')}.`,
      );
    if (sent.findIndex((other) => other.name === name) < j)
      throw invalid(pointer, `${name} is listed twice. Give each hypothesis once.`);
  });
  return names.map((name) => sent.findIndex((other) => other.name === name));
}

/** The analysis of each look of hypothesis i: as recorded, as stated, or else the planned one that can come next. */
export function analysisNumbers(
  graph: RunningGraph,
  i: number,
  looks: readonly { analysis?: number }[],
): number[] {
  const planned = graph.spec.hypotheses[i].analyses;
  const recorded = recordedLooks(graph, i);
  let before = 0;
  return looks.map(({ analysis: stated }, k) => {
    const pointer = `/looks/${k}/analysis`;
    const analysis = recorded[k]?.analysis ?? stated ?? Math.max(planned[k] ?? 0, before + 1);
    if (stated !== undefined && stated !== analysis)
      throw conflict(
        pointer,
        `analysis is ${stated}, but the record has this look at analysis ${analysis}. Leave it out.`,
      );
    if (analysis <= before)
      throw invalid(pointer, `analysis is ${analysis}, after ${before}. It must increase.`);
    before = analysis;
    return analysis;
  });
}

/** What a look has at every level. At a final look the efficacy bound alone decides. */
export function commonPart(look: MonitoredLook, analysis: number): Omit<GraphLook, 'efficacy'> {
  const { fraction, information, sampleSize, events, spendingTime, final, harm } = look;
  return {
    ...{ look: look.look, analysis, fraction, information, sampleSize, events, spendingTime, final },
    futility: final ? null : briefBound(look.futility),
    harm: harm && briefBound(harm),
  };
}

export function efficacyAt(
  graph: RunningGraph,
  i: number,
  l: number,
  request: BoundariesRequest,
): GraphLook['efficacy'][] {
  const { looks } = monitor(levelDesign(graph, i, l, request.looks.length), request).answer;
  return looks.map((look) => briefBound(look.efficacy));
}

export function monitorGraph(graph: RunningGraph, request: GraphBoundariesRequest): GraphBoundaries {
  const places = placesIn(graph, request.hypotheses);
  const answer: GraphBoundaries = { hypotheses: [], warnings: [] };
  graph.hypotheses.forEach(({ name, levels }, i) => {
    const { looks = [], final = false } = request.hypotheses[places[i]] ?? {};
    const sent = { looks: looks.map(({ analysis: _, ...look }) => look), final };
    under(`/hypotheses/${places[i]}`, () => {
      const analyses = analysisNumbers(graph, i, looks);
      const own = looks.length > 0 ? interimBoundaries(ownDesign(graph, i, looks.length), sent) : undefined;
      const looksAt = (l: number): GraphLook[] =>
        own
          ? efficacyAt(graph, i, l, sent).map((efficacy, k) => ({
              ...commonPart(own.looks[k], analyses[k]),
              efficacy,
            }))
          : [];
      answer.hypotheses.push({
        name,
        levels: levels.map(({ level, weight, after }, l) => ({ level, weight, after, looks: looksAt(l) })),
      });
      answer.warnings.push(...ofHypothesis(name, own?.warnings ?? []));
    });
  });
  return answer;
}
