// The decisions of a running trial with several hypotheses. The sequential graph passes α on.
import type { Warning } from '../../../schemas/common.ts';
import type {
  GraphAnalysis,
  GraphAnalysisRequest,
  TestedHypothesis,
} from '../../../schemas/graph-design/monitoring.ts';
import { historyOf } from '../../analysis/history.ts';
import { historyWarnings } from '../../analysis/history-checks.ts';
import { powerAheadOf } from '../../analysis/inference/conditional-power.ts';
import { ownInformationWarnings } from '../../analysis/own-test.ts';
import { upperTail } from '../../numerics/normal.ts';
import type { Graph } from '../graph/graph.ts';
import { readGraph, stateOf } from '../graph/read-graph.ts';
import { type GraphRejection, SequentialGraph } from '../graph/sequential-graph.ts';
import { adjustedOver } from './adjusted.ts';
import { levelDesign, levelIndex, type RunningGraph } from './levels.ts';
import { commonPart } from './monitor.ts';
import { ofHypothesis } from './plan.ts';
import { type Standing, standingWarnings, verdictsOf, weightAfter } from './standing.ts';
import { type Track, tracksOf } from './tracks.ts';

function rejectionsOf(
  design: RunningGraph,
  graph: Graph,
  tracks: readonly Track[],
  count: number,
): GraphRejection[] {
  const spread = (i: number, own: readonly number[], absent: number): number[] =>
    Array.from({ length: count }, (_, analysis) => own[tracks[i].analyses.indexOf(analysis)] ?? absent);
  const tested = design.hypotheses.map((hypothesis, i) => ({
    lookBack: design.spec.hypotheses[i].lookBack,
    boundsAt: (weight: number): number[] =>
      spread(
        i,
        tracks[i].boundsAt(levelIndex(hypothesis, weight)).map((bound) => bound?.z ?? Infinity),
        Infinity,
      ),
  }));
  const procedure = new SequentialGraph(graph, tested, count);
  const z = tracks.map((track, i) => spread(i, track.z, Number.NaN));
  const rejections: GraphRejection[] = [];
  for (let k = 0; k < count; k++)
    procedure.addLook(
      z.map((own) => own[k]),
      (rejection) => rejections.push(rejection),
    );
  return rejections;
}

/** Each look with the bound against which it was last tested. With look-back that is the latest level. */
function testedLooks(standing: Standing, i: number): TestedHypothesis['looks'] {
  const { design, tracks } = standing;
  const { history, analyses, boundsAt } = tracks[i];
  return (history?.looks ?? []).map((look, k) => {
    const weight = weightAfter(standing, i, design.spec.hypotheses[i].lookBack ? Infinity : analyses[k]);
    const { control, treatment, z, p, t, degreesOfFreedom, effect, standardError } = look;
    return {
      ...commonPart(look, analyses[k] + 1),
      ...{ control, treatment, z, p, t, degreesOfFreedom, effect, standardError },
      level: design.alpha * weight,
      efficacy: weight > 0 ? boundsAt(levelIndex(design.hypotheses[i], weight))[k] : null,
    };
  });
}

/** At the level that it holds now. */
function conditionalPowerOf(
  { design, tracks }: Standing,
  i: number,
  weight: number,
): TestedHypothesis['conditionalPower'] {
  const { history, options, ended, z } = tracks[i];
  if (!history || ended || weight === 0) return undefined;
  const atLevel = levelDesign(design, i, levelIndex(design.hypotheses[i], weight), z.length);
  return powerAheadOf(historyOf(atLevel, history.statistics, false), options, []).conditionalPower;
}

function trialDecision(hypotheses: readonly TestedHypothesis[]): GraphAnalysis['decision'] {
  const said = (['stop-harm', 'continue', 'stop-efficacy'] as const).find((decision) =>
    hypotheses.some((hypothesis) => hypothesis.decision === decision),
  );
  return said ?? 'stop-futility';
}

/** A graph's answer has no repeated intervals. */
const applies = ({ code }: Warning): boolean => code !== 'no-repeated-interval';

export function analyseGraph(design: RunningGraph, request: GraphAnalysisRequest): GraphAnalysis {
  const { alpha } = design;
  const graph = readGraph(design.spec);
  const tracks = tracksOf(design, request);
  const count = 1 + Math.max(...tracks.flatMap(({ analyses }) => analyses));
  const rejections = rejectionsOf(design, graph, tracks, count);
  const standing = { design, graph, tracks, rejections, count };
  const adjusted = adjustedOver(design, graph, tracks, count);
  const decisions = verdictsOf(standing);
  const hypotheses = design.hypotheses.map(({ name }, i): TestedHypothesis => {
    const rejection = rejections.find(({ index }) => index === i);
    const weight = weightAfter(standing, i, Infinity);
    return {
      name,
      decision: decisions[i],
      rejected: rejection !== undefined,
      rejectedAt: rejection ? rejection.analysis + 1 : null,
      level: alpha * weight,
      adjustedP: adjusted && Math.min(adjusted[i], rejection ? alpha : 1),
      conditionalPower: rejection ? undefined : conditionalPowerOf(standing, i, weight),
      looks: testedLooks(standing, i),
    };
  });
  return {
    decision: trialDecision(hypotheses),
    alpha,
    look: count,
    graph: stateOf(graph),
    hypotheses,
    steps: rejections.map(({ index, analysis, crossedAt, weight, bound, after }, step) => ({
      step: step + 1,
      hypothesis: hypotheses[index].name,
      look: analysis + 1,
      crossedAt: crossedAt + 1,
      p: upperTail(tracks[index].z[tracks[index].analyses.indexOf(crossedAt)]),
      level: alpha * weight,
      nominalLevel: upperTail(bound),
      after: stateOf(after),
    })),
    warnings: tracks.flatMap(({ history }, i) =>
      ofHypothesis(hypotheses[i].name, [
        ...(history ? [...historyWarnings(history), ...ownInformationWarnings(history)].filter(applies) : []),
        ...standingWarnings(standing, i),
      ]),
    ),
  };
}
