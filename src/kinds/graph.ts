import { GraphDesign, GraphDesignRequest, MAX_GRAPH_ANALYSES } from '../../schemas/graph-design/design.ts';
import {
  GraphAnalysis,
  GraphAnalysisRequest,
  GraphBoundaries,
  GraphBoundariesRequest,
} from '../../schemas/graph-design/monitoring.ts';
import { GraphTrialLook, GraphTrialLookRequest } from '../../schemas/graph-design/record.ts';
import { analyseGraph } from '../multiplicity/design/analyse.ts';
import type { RunningGraph } from '../multiplicity/design/levels.ts';
import { monitorGraph } from '../multiplicity/design/monitor.ts';
import { namedDesigns, normaliseGraphDesign, withNamedDesigns } from '../multiplicity/design/normalise.ts';
import { planGraph } from '../multiplicity/design/plan.ts';
import { issueAnalysis, judgeAnalysis, nextAnalysis } from '../multiplicity/design/record.ts';
import { noAnswer } from '../refusal.ts';
import { graphAnalysisTable } from '../views/graph-design/analysis.ts';
import { graphAssumptions } from '../views/graph-design/assumptions.ts';
import { graphBoundariesTable, graphDesignTable, recordedTables } from '../views/graph-design/tables.ts';
import { graphForecasts } from './graph-forecasts.ts';
import { designKind, type Operations, served, servedAnalysis } from './kind.ts';

function noSingleTest(): never {
  throw noAnswer(
    '',
    'This is a graph design, which has bounds and a power for each hypothesis and level, and no single curve to plot or compare. Its report has the tables and the drawings.',
  );
}

const BY_SIMULATION =
  'The power of a hypothesis depends on the others. Simulate the design by its id, with POST /simulations and type: graph.';

const operations: Operations<RunningGraph> = {
  characteristics: { refusal: BY_SIMULATION },
  boundaries: served(GraphBoundariesRequest, GraphBoundaries, monitorGraph),
  ...graphForecasts,
  analyses: servedAnalysis(GraphAnalysisRequest, GraphAnalysis, analyseGraph, noSingleTest),
  rows: {
    refusal: 'A file of subject rows is read for one endpoint. Send the looks of each hypothesis as JSON.',
  },
};

export const graph = designKind({
  name: 'graph',
  path: '/designs/graph',
  text: {
    operationId: 'createGraphDesign',
    tags: ['Multiplicity'],
    summary: 'Design a trial of several hypotheses',
    description:
      'Sizes each hypothesis, finds its bounds and power at every level that it can reach, and stores them.',
  },
  request: GraphDesignRequest,
  design: GraphDesign,
  references: { namedIn: namedDesigns, resolved: withNamedDesigns },
  normalise: normaliseGraphDesign,
  plan: planGraph,
  operations,
  recording: {
    entered: GraphTrialLookRequest,
    recorded: GraphTrialLook,
    mostLooks: MAX_GRAPH_ANALYSES,
    issue: issueAnalysis,
    next: nextAnalysis,
    judge: judgeAnalysis,
  },
  view: noSingleTest,
  ownViews: {
    design: graphDesignTable,
    assumptions: graphAssumptions,
    boundaries: graphBoundariesTable,
    analysis: graphAnalysisTable,
    recorded: recordedTables,
    pages: () => import('../views/graph-design/pages.ts'),
  },
});
