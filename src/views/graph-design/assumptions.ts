// What each hypothesis of a graph design assumes.
import { assumptionSheet } from '../assumption-sheet.ts';
import { assumptions } from '../design-parts.ts';
import { sequentialView } from '../designs/sequential.ts';
import type { DesignView } from '../designs/view.ts';
import type { Block, Document } from '../document.ts';
import { GRAPH_TITLE, type ShownGraph } from './tables.ts';

export function hypothesisViews(
  { id, engine, methodRevision, hypotheses }: ShownGraph,
  timeUnit?: string,
): DesignView[] {
  return hypotheses.map((own) => ({
    ...sequentialView({ id, engine, methodRevision, kind: 'graph', ...own.design }),
    timeUnit,
  }));
}

export function requestOf({ spec }: ShownGraph): DesignView['request'] {
  return { path: '/designs/graph', body: spec };
}

export function graphAssumptions(design: ShownGraph, timeUnit?: string): Document {
  const stated = hypothesisViews(design, timeUnit).map(
    (view, i): Block => ({ facts: [['Hypothesis', design.hypotheses[i].name], ...assumptions(view)] }),
  );
  return assumptionSheet(GRAPH_TITLE, design, stated, requestOf(design));
}
