// One hypothesis of a stored graph as the ordinary design that it is at each level.
import type { Bound } from '../../../schemas/design/design.ts';
import type { GraphHypothesis, GraphPlan } from '../../../schemas/graph-design/design.ts';
import type { GraphTrialLookRequest, RecordedHypothesis } from '../../../schemas/graph-design/record.ts';
import type { IssuedLook, MonitoredDesign } from '../../design/stored.ts';

/** One analysis in a trial's record. */
export interface IssuedAnalysis {
  entered: GraphTrialLookRequest;
  final: boolean;
  hypotheses: RecordedHypothesis[];
}

/** In a trial with a record, `issued` has the analyses so far. */
export type RunningGraph = GraphPlan & { methodRevision?: number; issued?: readonly IssuedAnalysis[] };

/** The row of the table for a share of α, which may have been reached by another order of roundings. */
export function levelIndex({ levels }: GraphHypothesis, weight: number): number {
  const distances = levels.map((level) => Math.abs(Math.log(level.weight / weight)));
  return distances.indexOf(Math.min(...distances));
}

export type RecordedOwnLook = RecordedHypothesis & Pick<IssuedLook, 'entered'> & { date?: string };

/** The looks of hypothesis i in the record. */
export function recordedLooks({ hypotheses, issued = [] }: RunningGraph, i: number): RecordedOwnLook[] {
  const own = ({ name }: { name: string }): boolean => name === hypotheses[i].name;
  return issued.flatMap((analysis) =>
    analysis.hypotheses.filter(own).map((look) => {
      const { name: _, final: __, skipped: ___, ...entered } = analysis.entered.hypotheses.filter(own)[0];
      return { ...look, date: analysis.entered.date, entered };
    }),
  );
}

/** Hypothesis i at level l, with the first `count` of its recorded looks. It has an efficacy bound alone. */
export function levelDesign(graph: RunningGraph, i: number, l: number, count: number): MonitoredDesign {
  const { design, levels } = graph.hypotheses[i];
  const { level, drift, looks } = levels[l];
  const issued = recordedLooks(graph, i).slice(0, count);
  return {
    spec: { ...design.spec, alpha: level, futility: undefined, harm: undefined },
    methodRevision: graph.methodRevision,
    information: design.information,
    drift,
    // Monitoring reads only the z and the error spent of a planned bound.
    looks: design.looks.map((look, k) => ({
      ...look,
      efficacy: looks[k].efficacy as Bound | null,
      futility: null,
    })),
    issued:
      graph.issued && issued.map((look) => ({ ...look, efficacy: look.levels[l].efficacy, futility: null })),
  };
}

/** Hypothesis i at the level at which it was designed, which gives its futility and harm bounds. */
export function ownDesign(graph: RunningGraph, i: number, count: number): MonitoredDesign {
  const hypothesis = graph.hypotheses[i];
  const l = levelIndex(hypothesis, hypothesis.design.alpha / graph.alpha);
  const issued = recordedLooks(graph, i).slice(0, count);
  return {
    ...hypothesis.design,
    methodRevision: graph.methodRevision,
    issued: graph.issued && issued.map((look) => ({ ...look, efficacy: look.levels[l].efficacy })),
  };
}
