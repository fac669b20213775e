// The report and the committee's page of a design with several hypotheses. They draw, so they load on first use.

import type { GraphAnalysis } from '../../../schemas/graph-design/monitoring.ts';
import { command, type Origin } from '../command.ts';
import { assumptions, identityLine, wholeNumberTables } from '../design-parts.ts';
import { type Document, type PageBlock, tableBlocks } from '../document.ts';
import { graphFigure, graphPlot } from '../graph/page.ts';
import type { AnyGraphTest } from '../graph/tables.ts';
import { bibliography } from '../prose/references.ts';
import type { Markup } from '../render/markup.ts';
import { referenceKeys } from '../report.ts';
import { graphAnalysisTable } from './analysis.ts';
import { hypothesisViews, requestOf } from './assumptions.ts';
import { graphProtocol } from './protocol.ts';
import { GRAPH_TITLE, overviewTables, plannedTables, type ShownGraph } from './tables.ts';
import { isDated, timelineSvg } from './timeline.ts';

const ARROWS =
  'Each circle holds a share of α. A rejected hypothesis passes its level on along its arrows, in the shares shown.';

const POWER =
  'The power at a level is that of a hypothesis which holds the level from the start, at the unrounded sizes. To find its power under the whole procedure, or the chance of rejecting all, simulate the design.';

/** In the form that the sequential graph's drawings take. */
function asTest({
  alpha,
  look,
  graph,
  steps,
  hypotheses,
}: Omit<GraphAnalysis, 'decision' | 'warnings'>): AnyGraphTest {
  return {
    alpha,
    look,
    graph,
    steps,
    hypotheses: hypotheses.map((verdict) => ({ ...verdict, levels: [] })),
    warnings: [],
  };
}

export function report(design: ShownGraph, origin: Origin, timeUnit?: string): Document<PageBlock> {
  const { id, methodRevision, hypotheses } = design;
  const views = hypothesisViews(design, timeUnit);
  const untested = hypotheses.map(({ name }) => ({
    name,
    decision: 'continue' as const,
    rejected: false,
    rejectedAt: null,
    level: 0,
    looks: [],
  }));
  const marks = isDated(design)
    ? `the analysis and its expected time${timeUnit ? ` in ${timeUnit}` : ''}`
    : 'the number of the analysis';
  return {
    title: GRAPH_TITLE,
    subtitle: identityLine(design),
    blocks: [
      { warnings: design.warnings },
      { heading: 'Text for the protocol' },
      ...graphProtocol(design, timeUnit).map((paragraph) => ({ paragraph })),
      { heading: 'Graph' },
      graphFigure(asTest({ ...design, look: 0, steps: [], hypotheses: untested }), ARROWS),
      ...tableBlocks(overviewTables(design)),
      { paragraph: POWER },
      { heading: 'Timeline' },
      {
        drawing: timelineSvg(design),
        caption: `The looks of each hypothesis, with the size above and ${marks} below. A filled mark is a final look.`,
      },
      ...hypotheses.flatMap((hypothesis, i): PageBlock[] => [
        { heading: hypothesis.name },
        { facts: assumptions(views[i]) },
        ...tableBlocks([...plannedTables(hypothesis), ...wholeNumberTables(views[i])]),
      ]),
      { heading: 'References' },
      { items: bibliography(['maurerBretz', ...views.flatMap(referenceKeys)]) },
      { heading: 'Reproduction' },
      { paragraph: `Under method revision ${methodRevision}, this request gives design ${id}.` },
      { code: command(requestOf(design), origin) },
    ],
  };
}

export function analysisPlot(analysis: GraphAnalysis): Markup {
  return graphPlot(asTest(analysis));
}

export function analysisPage(design: ShownGraph, analysis: GraphAnalysis): Document<PageBlock> {
  const {
    blocks: [confidential, ...blocks],
    ...titles
  } = graphAnalysisTable(design, analysis).document();
  const notice = 'paragraph' in confidential ? { notice: confidential.paragraph } : confidential;
  return {
    ...titles,
    blocks: [
      notice,
      ...blocks,
      { heading: 'Graph' },
      graphFigure(asTest(analysis), `The initial graph, with the decisions. ${ARROWS}`),
    ],
  };
}
