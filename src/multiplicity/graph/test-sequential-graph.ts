// A graphical procedure over the analyses of a group sequential trial.

import type { Warning } from '../../../schemas/common.ts';
import type {
  SequentialGraphRequest,
  SequentialGraphTest,
  SequentialHypothesis,
} from '../../../schemas/multiplicity/sequential-graph.ts';
import { endsTrial } from '../../design/monitoring/timing.ts';
import { missingLookWarnings } from '../../design/slips.ts';
import { last } from '../../numerics/arrays.ts';
import { upperTail } from '../../numerics/normal.ts';
import { adjustedPValues } from './adjusted-p.ts';
import { closedSequentialGraph, type GraphData, type GraphOutcome } from './closed-sequential-graph.ts';
import type { Graph } from './graph.ts';
import { boundsAtLevel } from './level-bounds.ts';
import { levelTable } from './level-table.ts';
import { graphWarnings, readGraph, stateOf } from './read-graph.ts';
import { byAnalysis, type ReadHypothesis, readHypothesis } from './read-hypothesis.ts';
import { type GraphRejection, SequentialGraph } from './sequential-graph.ts';
import { readJointGroups } from './sequential-groups.ts';
import { checkWork, rowLimit } from './work.ts';

function lateAlphaWarning(
  name: string,
  i: number,
  { test, analyses }: ReadHypothesis,
  rejections: GraphRejection[],
  start: Graph,
): Warning[] {
  const weightBy = (analysis: number): number =>
    (rejections.filter((rejection) => rejection.analysis <= analysis).at(-1)?.after ?? start).weights[i];
  if (!endsTrial(test) || weightBy(Infinity) <= weightBy(last(analyses))) return [];
  const message = `${name} gained alpha after its final look, and without lookBack it is not tested again. If the analysis plan tests its final p-value again, set its lookBack.`;
  return [{ code: 'alpha-after-final-look', message }];
}

function unfinishedWarning(
  { name, plannedLooks }: SequentialHypothesis,
  { test }: ReadHypothesis,
): Warning[] {
  const { times, planned } = test;
  if (plannedLooks === undefined || endsTrial(test) || times.length < planned.length) return [];
  const message = `${name} has had ${times.length} of ${planned.length} planned looks, and the last is treated as an interim look. If it ends the test, give it final: true.`;
  return [{ code: 'planned-looks-reached', message }];
}

function bonferroniOutcome(alpha: number, { graph, read, z, lookBack }: GraphData): GraphOutcome {
  const count = z[0].length;
  const tested = read.map((hypothesis, i) => ({
    lookBack: lookBack[i],
    boundsAt: (weight: number): number[] =>
      byAnalysis(hypothesis, boundsAtLevel(hypothesis.test, weight * alpha).z, count, Infinity),
  }));
  const procedure = new SequentialGraph(graph, tested, count);
  const rejections: GraphRejection[] = [];
  for (let k = 0; k < count; k++) {
    procedure.addLook(
      z.map((values) => values[k]),
      (rejection) => rejections.push(rejection),
    );
  }

  const adjusted = adjustedPValues(graph, read, lookBack, count);
  return { rejections, adjusted, warnings: [] };
}

export function testSequentialGraph(request: SequentialGraphRequest): SequentialGraphTest {
  const { alpha, hypotheses } = request;
  const graph = readGraph(request);
  const read = hypotheses.map((hypothesis, i) => readHypothesis(hypothesis, `/hypotheses/${i}`));
  checkWork(read);
  const lookBack = hypotheses.map((hypothesis) => hypothesis.lookBack ?? request.lookBack);
  const count =
    1 + Math.max(-1, ...read.flatMap(({ z, analyses }) => analyses.filter((_, k) => !Number.isNaN(z[k]))));
  const z = read.map((hypothesis) => byAnalysis(hypothesis, hypothesis.z, count, Number.NaN));

  const groups = readJointGroups(request, read);
  const data = { graph, read, z, lookBack };
  const outcome =
    groups.length > 0 ? closedSequentialGraph(request, data, groups) : bonferroniOutcome(alpha, data);
  const { rejections, adjusted } = outcome;
  const end = rejections.at(-1)?.after ?? graph;
  const table = levelTable(request, graph, read, rowLimit(read));
  return {
    alpha,
    look: count,
    graph: stateOf(graph),
    hypotheses: hypotheses.map(({ name }, i) => {
      const rejection = rejections.find(({ index }) => index === i);
      return {
        name,
        rejected: rejection !== undefined,
        rejectedAt: rejection ? rejection.analysis + 1 : null,
        adjustedP: count > 0 && adjusted ? Math.min(adjusted[i], rejection ? alpha : 1) : undefined,
        level: alpha * (rejection?.weight ?? end.weights[i]),
        levels: table.levels[i],
      };
    }),
    steps: rejections.map(({ index, analysis, crossedAt, weight, bound, after }, step) => ({
      step: step + 1,
      hypothesis: hypotheses[index].name,
      look: analysis + 1,
      crossedAt: crossedAt + 1,
      p: hypotheses[index].looks[crossedAt]?.p ?? upperTail(z[index][crossedAt]),
      level: alpha * weight,
      nominalLevel: upperTail(bound),
      after: stateOf(after),
    })),
    intersections: outcome.intersections,
    warnings: [
      ...outcome.warnings,
      ...graphWarnings(request, graph),
      ...table.warnings,
      ...hypotheses.flatMap((hypothesis, i) => unfinishedWarning(hypothesis, read[i])),
      ...read.flatMap(({ test }, i) =>
        missingLookWarnings(test.planned, test, `The first look sent for ${hypotheses[i].name}`),
      ),
      ...hypotheses.flatMap(({ name }, i) =>
        lookBack[i] ? [] : lateAlphaWarning(name, i, read[i], rejections, graph),
      ),
    ],
  };
}
