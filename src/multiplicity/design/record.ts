// The record of a trial with several hypotheses. An entry is one analysis, with the bounds of every level.
import type { Warning } from '../../../schemas/common.ts';
import type { GraphAnalysis, GraphAnalysisRequest } from '../../../schemas/graph-design/monitoring.ts';
import type { GraphTrialLookRequest, RecordedHypothesis } from '../../../schemas/graph-design/record.ts';
import type { NextLook } from '../../../schemas/trials/trial.ts';
import { otherLookCount } from '../../design/monitoring/issued.ts';
import { nextPlannedLook } from '../../design/monitoring/next-look.ts';
import { last } from '../../numerics/arrays.ts';
import { conflict, invalid, repointed } from '../../refusal.ts';
import { type IssuedAnalysis, type RunningGraph, recordedLooks } from './levels.ts';
import { monitorGraph, placesIn } from './monitor.ts';

type RecordedGraph = RunningGraph & { issued: readonly IssuedAnalysis[] };

function unfinished(graph: RecordedGraph): number[] {
  return [...graph.hypotheses.keys()].filter((i) => !recordedLooks(graph, i).at(-1)?.final);
}

/** Rejected hypotheses are asked for too, since leaving them out would show the rejection. */
function checkEntered(graph: RecordedGraph, { hypotheses: sent }: GraphTrialLookRequest): void {
  const analysis = graph.issued.length + 1;
  const open = unfinished(graph);
  placesIn(graph, sent).forEach((j, i) => {
    const { name, analyses } = graph.spec.hypotheses[i];
    if (j >= 0 && !open.includes(i))
      throw conflict(`/hypotheses/${j}`, `${name} has had its final look. Leave it out.`);
    if (j >= 0 || !open.includes(i) || !analyses.includes(analysis)) return;
    throw invalid(
      '/hypotheses',
      `${name} is missing, and has a look planned at analysis ${analysis}. Give its size, or skipped: true.`,
    );
  });
  const stray = sent.findIndex(
    ({ name: _, skipped, final, ...size }) => skipped && (final || Object.keys(size).length > 0),
  );
  if (stray >= 0)
    throw invalid(
      `/hypotheses/${stray}/skipped`,
      'skipped is true, but the look has a size or is final. Give only name and skipped.',
    );
  if (sent.every(({ skipped }) => skipped))
    throw invalid('/hypotheses', 'Every hypothesis is skipped. Give the size of at least one.');
}

export function issueAnalysis(
  graph: RecordedGraph,
  entered: GraphTrialLookRequest,
): { look: number; final: boolean; hypotheses: RecordedHypothesis[]; warnings: Warning[] } {
  checkEntered(graph, entered);
  const analysis = graph.issued.length + 1;
  const sent = entered.hypotheses.map(({ name, final, skipped, ...size }) => {
    const before = recordedLooks(
      graph,
      graph.hypotheses.findIndex((known) => known.name === name),
    );
    const looks = [...before.map((look) => look.entered), { ...size, analysis }];
    return { name, looks: skipped ? [] : looks, final: final || entered.final };
  });
  const { hypotheses, warnings } = repointed(
    (pointer) => pointer.replace(/\/looks(\/\d+)?/, ''),
    () => monitorGraph(graph, { hypotheses: sent }),
  );
  const looked = hypotheses
    .filter(({ levels }) => levels[0].looks.length > 0)
    .map(({ name, levels }): RecordedHypothesis => {
      const { efficacy: _, ...common } = last(levels[0].looks);
      return {
        name,
        ...common,
        levels: levels.map(({ level, looks }) => ({ level, efficacy: last(looks).efficacy })),
      };
    });
  const goesOn = unfinished(graph).some(
    (i) => !looked.some(({ name, final }) => final && name === graph.hypotheses[i].name),
  );
  return { look: analysis, final: entered.final || !goesOn, hypotheses: looked, warnings };
}

/** The hypotheses that are planned for it, or that have passed their planned analyses without a final look. */
export function nextAnalysis(graph: RecordedGraph): NextLook {
  const look = graph.issued.length + 1;
  const open = unfinished(graph);
  const due = open.filter((i) => {
    const { analyses } = graph.spec.hypotheses[i];
    return analyses.includes(look) || last(analyses) < look;
  });
  const hypotheses = (due.length > 0 ? due : open).map((i) => {
    const { name, design } = graph.hypotheses[i];
    const passed = graph.spec.hypotheses[i].analyses.filter((analysis) => analysis < look).length;
    return { name, ...nextPlannedLook(design, passed, recordedLooks(graph, i).at(-1)) };
  });
  return {
    look,
    final: hypotheses.length === open.length && hypotheses.every(({ final }) => final),
    hypotheses,
  };
}

/** Every recorded look must be sent, except those that came after a hypothesis was rejected. */
export function judgeAnalysis(
  graph: RecordedGraph,
  { hypotheses: sent }: GraphAnalysisRequest,
  analyse: () => unknown,
): GraphAnalysis {
  const counts = placesIn(graph, sent).map((j, i) => ({
    pointer: j < 0 ? '/hypotheses' : `/hypotheses/${j}/looks`,
    given: sent[j]?.looks.length ?? 0,
    recorded: recordedLooks(graph, i),
    name: graph.hypotheses[i].name,
  }));
  const refuse = ({ pointer, given, recorded, name }: (typeof counts)[number]): Error =>
    otherLookCount(pointer, given, recorded.length, ` for ${name}`);
  const surplus = counts.find(({ given, recorded }) => given > recorded.length);
  if (surplus) throw refuse(surplus);
  const analysis = analyse() as GraphAnalysis;
  const short = counts.find(({ given, recorded }, i) => {
    const { rejectedAt } = analysis.hypotheses[i];
    return given < recorded.length && (rejectedAt === null || recorded[given].analysis <= rejectedAt);
  });
  if (short) throw refuse(short);
  return analysis;
}
