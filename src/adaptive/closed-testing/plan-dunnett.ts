// From a closed-test request to Dunnett's test: how strongly the control ties each stage's arms together.

import type { ClosedHypothesis, ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { loadingOf } from '../../multi-arm/dunnett.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { type StagesByHypothesis, stated } from './by-hypothesis.ts';
import { DunnettTest } from './dunnett-test.ts';

/** Normal tails evaluated, at some 30 ns each. */
const DUNNETT_WORK_LIMIT = 1e8;

function pooledDegrees(results: StagesByHypothesis, k: number): number {
  const degrees = results.find((stages) => k < stages.length)?.[k].degrees;
  const odd = results.findIndex((stages) => k < stages.length && (!degrees || stages[k].degrees !== degrees));
  if (degrees && odd < 0) return degrees;
  throw invalid(
    `/hypotheses/${odd}/stages/${k}/degrees`,
    `degrees is ${results[odd][k].degrees ?? 'missing'}, but with pooledVariance every arm of a stage has the same: its subjects less its arms, control included.`,
  );
}

/** The nodes of Dunnett's integral grow with the root of the allocation, and t adds an integral over the variance. */
function dunnettWork(ratios: readonly number[], degrees?: number): number {
  const arms = ratios.length;
  const equal = ratios.every((ratio) => ratio === ratios[0]);
  const tails = equal ? arms * arms : arms * 2 ** (arms - 1);
  return tails * 25 * Math.sqrt(1 + sum(ratios)) * (degrees ? 40 + 300 / degrees : 1);
}

/** `ratios[k][i]` is the `varianceRatio` of arm i at stage k; undefined once it is dropped. */
export function affordableDunnett(
  ratios: readonly (number | undefined)[][],
  degrees?: readonly number[],
): DunnettTest {
  const active = ratios.map((stage) => stage.filter((ratio) => ratio !== undefined));
  if (sum(active.map((stage, k) => dunnettWork(stage, degrees?.[k]))) > DUNNETT_WORK_LIMIT) {
    throw noAnswer(
      '/hypotheses',
      `Dunnett's test of ${ratios[0].length} arms over ${ratios.length} stages, with these allocations${degrees ? ' and a pooled variance' : ''}, is more work than one request may take. Equal allocation costs far less${degrees ? ', as does leaving out pooledVariance' : ''}.`,
    );
  }
  // A dropped arm takes an active one's ratio, so that it does not make equal arms look unequal.
  return new DunnettTest(
    ratios.map((stage, k) => stage.map((ratio) => loadingOf(ratio ?? active[k][0]))),
    degrees,
  );
}

/** An arm's allocation is the stated one, or else that of its summaries, or else the endpoint's. */
function ratioAt(
  endpoint: EndpointSpec | undefined,
  hypothesis: ClosedHypothesis,
  i: number,
  k: number,
): number | undefined {
  const stage = hypothesis.stages[k];
  if (!stage) return undefined;
  const { control, treatment } = stage;
  const own =
    stated(hypothesis, 'allocationRatio', i, k) ?? (control && treatment && treatment.n / control.n);
  const spec = endpoint && endpointAnalysis(endpoint).forArm?.(own, stage);
  return spec ? endpointOf(spec).varianceRatio : (own ?? 1);
}

export function planDunnett(
  { hypotheses, endpoint, pooledVariance }: ClosedTestRequest,
  results: StagesByHypothesis,
): DunnettTest {
  if (endpoint && endpointOf(endpoint).arms === 1) {
    throw invalid(
      '/intersection',
      'intersection is dunnett, which is for arms that share a control, but the endpoint has one arm. Use simes or bonferroni.',
    );
  }
  const ratios = hypotheses[0].stages.map((_, k) =>
    hypotheses.map((hypothesis, i) => ratioAt(endpoint, hypothesis, i, k)),
  );
  return affordableDunnett(
    ratios,
    pooledVariance ? ratios.map((_, k) => pooledDegrees(results, k)) : undefined,
  );
}

/** Summaries show when the arms of a stage were not compared with the same subjects. */
export function controlWarnings({
  intersection,
  hypotheses,
  selectedBy,
  correlation,
}: ClosedTestRequest): Warning[] {
  const dunnett = intersection === 'dunnett';
  if (!dunnett && (!selectedBy || correlation)) return [];
  const k = hypotheses[0].stages.findIndex((_, j) => {
    const controls = hypotheses.flatMap(({ stages }) => stages[j]?.control ?? []);
    return new Set(controls.map(({ n, mean, events }) => [n, mean, events].join())).size > 1;
  });
  if (k < 0) return [];
  const effect = dunnett
    ? "Dunnett's test takes them to be the same subjects, and overstates the evidence if they are not. For populations or separate controls, use simes or bonferroni."
    : 'selectionAdjusted takes them to be the same subjects. For populations or separate controls, give correlation.';
  const message = `At stage ${k + 1} the hypotheses have different controls. ${effect}`;
  return [{ code: 'controls-differ', message }];
}

/** Of the first stage's z values: the stated matrix, or else that of arms which share a control. */
export function firstStageCorrelation({ correlation, hypotheses, endpoint }: ClosedTestRequest): number[][] {
  if (correlation) return correlation;
  const shared = !endpoint || endpointOf(endpoint).arms === 2;
  const loadings = hypotheses.map((hypothesis, i) =>
    shared ? loadingOf(ratioAt(endpoint, hypothesis, i, 0) ?? 1) : 0,
  );
  return loadings.map((row, i) => loadings.map((column, j) => (i === j ? 1 : row * column)));
}
