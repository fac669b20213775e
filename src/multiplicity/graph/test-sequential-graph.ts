// A graphical procedure over the analyses of a group sequential trial.
import type { Warning } from '../../../schemas/common.ts';
import type { SequentialGraphRequest, SequentialGraphTest } from '../../../schemas/sequential-graph.ts';
import { efficacyShapeOf } from '../../design/families.ts';
import { endsTrial } from '../../design/observed-bounds.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { upperTail } from '../../numerics/normal.ts';
import { noAnswer } from '../../numerics/refusal.ts';
import { fallsOf, type Graph } from './graph.ts';
import { boundsAtLevel, type LevelFreeTest, repeatedLevel } from './level-bounds.ts';
import { levelTable } from './level-table.ts';
import { graphWarnings, readGraph, stateOf } from './read-graph.ts';
import { type ReadHypothesis, readHypothesis } from './read-hypothesis.ts';
import { type GraphRejection, SequentialGraph } from './sequential-graph.ts';

/** The work allowed for the decisions, and again for the table, in the units of `workOf`: a few seconds. */
const WORK_LIMIT = 600_000;
const ROW_LIMIT = 2000;

/** A repeated p-value takes about this many sets of bounds. */
const SEARCH_STEPS = 10;

/** The cost of one set of bounds. A look's grid grows as the gap beside it shrinks; a constant takes a search. */
function workOf({ efficacy, fractions, planned }: LevelFreeTest): number {
  const grids = (looks: readonly number[]): number =>
    sum(looks.map((fraction, k) => Math.sqrt(fraction / (fraction - (looks[k - 1] ?? 0)))));
  return grids(fractions) + (efficacyShapeOf(efficacy) ? 6 * grids(planned) : 0);
}

function checkWork(read: readonly ReadHypothesis[]): void {
  const sets = ({ z }: ReadHypothesis): number => read.length + SEARCH_STEPS * z.length;
  const work = sum(read.map((hypothesis) => sets(hypothesis) * workOf(hypothesis.test)));
  if (work <= WORK_LIMIT) return;
  throw noAnswer(
    '/hypotheses',
    `These hypotheses need ${(work / WORK_LIMIT).toFixed(1)} times the work that one request may take. Use fewer looks, looks further apart, or spending families in place of classical ones.`,
  );
}

/** Values at a hypothesis's own looks, spread over the trial's analyses. */
function byAnalysis(
  { analyses }: ReadHypothesis,
  own: readonly number[],
  count: number,
  absent: number,
): number[] {
  return Array.from({ length: count }, (_, analysis) => own[analyses.indexOf(analysis)] ?? absent);
}

/** Rejection by analysis k at level α is the plain procedure on repeated p-values, with earlier rejections kept. */
function adjustedPValues(
  graph: Graph,
  read: readonly ReadHypothesis[],
  lookBack: boolean[],
  count: number,
): number[] {
  const repeated = read.map((hypothesis) => {
    const own = hypothesis.z.map((z, k) =>
      Number.isNaN(z) ? Infinity : repeatedLevel(hypothesis.test, k, z),
    );
    return byAnalysis(hypothesis, own, count, Infinity);
  });
  const adjusted = read.map(() => Infinity);
  for (let k = 0; k < count; k++) {
    const pValues = repeated.map((levels, i) => Math.min(...levels.slice(lookBack[i] ? 0 : k, k + 1)));
    for (const { index, adjustedP } of fallsOf(graph, pValues, adjusted)) adjusted[index] = adjustedP;
  }
  return adjusted;
}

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

export function testSequentialGraph(request: SequentialGraphRequest): SequentialGraphTest {
  const { alpha, hypotheses } = request;
  const graph = readGraph(request);
  const read = hypotheses.map((hypothesis, i) => readHypothesis(hypothesis, `/hypotheses/${i}`));
  checkWork(read);
  const lookBack = hypotheses.map((hypothesis) => hypothesis.lookBack ?? request.lookBack);
  const count =
    1 + Math.max(-1, ...read.flatMap(({ z, analyses }) => analyses.filter((_, k) => !Number.isNaN(z[k]))));
  const z = read.map((hypothesis) => byAnalysis(hypothesis, hypothesis.z, count, Number.NaN));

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
  const end = rejections.at(-1)?.after ?? graph;
  const rows = Math.floor(WORK_LIMIT / Math.max(...read.map(({ test }) => workOf(test))));
  const table = levelTable(request, graph, read, Math.min(ROW_LIMIT, rows));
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
        adjustedP: count > 0 ? Math.min(adjusted[i], rejection ? alpha : 1) : undefined,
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
    warnings: [
      ...graphWarnings(request, graph),
      ...table.warnings,
      ...hypotheses.flatMap(({ name }, i) =>
        lookBack[i] ? [] : lateAlphaWarning(name, i, read[i], rejections, graph),
      ),
    ],
  };
}
