// From a closed-test request to its test of an intersection.
import type { ClosedTestRequest } from '../../schemas/closed-tests.ts';
import { loadingOf } from '../multiplicity/dunnett.ts';
import { sum } from '../numerics/arrays.ts';
import { invalid, noAnswer } from '../numerics/refusal.ts';
import { checkCorrelation } from './correlation.ts';
import { DunnettTest } from './dunnett-test.ts';
import { type IntersectionTest, OrderedPTest, WeightedSumTest } from './intersections.ts';
import type { StageEvidence } from './stages.ts';

/** Normal tails evaluated, at some 30 ns each. */
const DUNNETT_WORK_LIMIT = 1e8;

type Evidence = readonly (readonly StageEvidence[])[];

function checkUnused({ intersection, correlation, pooledVariance, hypotheses }: ClosedTestRequest): void {
  const refuse = (at: string, field: string, owner: string): never => {
    throw invalid(
      `${at}/${field}`,
      `${field} applies only with intersection: ${owner}, not ${intersection}. Leave it out.`,
    );
  };
  if (correlation && intersection !== 'weighted-sum') refuse('', 'correlation', 'weighted-sum');
  if (pooledVariance && intersection !== 'dunnett') refuse('', 'pooledVariance', 'dunnett');
  hypotheses.forEach(({ weights, allocationRatio }, i) => {
    if (weights && intersection !== 'weighted-sum') refuse(`/hypotheses/${i}`, 'weights', 'weighted-sum');
    if (allocationRatio && intersection !== 'dunnett')
      refuse(`/hypotheses/${i}`, 'allocationRatio', 'dunnett');
  });
}

/** A field of the hypotheses as a table by stage and hypothesis. A dropped hypothesis keeps its last value. */
function byStage(
  { hypotheses }: ClosedTestRequest,
  evidence: Evidence,
  field: 'allocationRatio' | 'weights',
  fallback: number,
): number[][] {
  const columns = hypotheses.map((hypothesis, i) => {
    const given = hypothesis[field] ?? fallback;
    if (typeof given === 'number') return [given];
    if (given.length >= evidence[i].length) return given;
    throw invalid(
      `/hypotheses/${i}/${field}`,
      `${field} has ${given.length} entries, but needs one for each of the ${evidence[i].length} stages of ${hypothesis.name}.`,
    );
  });
  return hypotheses[0].stages.map((_, k) => columns.map((column) => column[Math.min(k, column.length - 1)]));
}

function pooledDegrees(evidence: Evidence, k: number): number {
  const degrees = evidence.find((stages) => k < stages.length)?.[k].degrees;
  const odd = evidence.findIndex(
    (stages) => k < stages.length && (!degrees || stages[k].degrees !== degrees),
  );
  if (degrees && odd < 0) return degrees;
  throw invalid(
    `/hypotheses/${odd}/stages/${k}/degrees`,
    `degrees is ${evidence[odd][k].degrees ?? 'missing'}, but with pooledVariance every arm of a stage has the same: its subjects less its arms, control included.`,
  );
}

/** The nodes of Dunnett's integral grow with the root of the allocation, and t adds an integral over the variance. */
function dunnettWork(ratios: readonly number[], degrees?: number): number {
  const arms = ratios.length;
  const equal = ratios.every((ratio) => ratio === ratios[0]);
  const tails = equal ? arms * arms : arms * 2 ** (arms - 1);
  return tails * 25 * Math.sqrt(1 + sum(ratios)) * (degrees ? 40 + 300 / degrees : 1);
}

function planDunnett(request: ClosedTestRequest, evidence: Evidence): DunnettTest {
  const { endpoint, pooledVariance } = request;
  const usual = endpoint && endpoint.type !== 'canonical' ? endpoint.allocationRatio : 1;
  const isActive =
    (k: number) =>
    (_: number, i: number): boolean =>
      k < evidence[i].length;
  // A dropped arm takes an active one's ratio, so that it does not make equal arms look unequal.
  const ratios = byStage(request, evidence, 'allocationRatio', usual).map((stage, k) =>
    stage.map((ratio, i) => (isActive(k)(ratio, i) ? ratio : (stage.find(isActive(k)) ?? ratio))),
  );
  const degrees = pooledVariance ? ratios.map((_, k) => pooledDegrees(evidence, k)) : undefined;
  if (
    sum(ratios.map((stage, k) => dunnettWork(stage.filter(isActive(k)), degrees?.[k]))) > DUNNETT_WORK_LIMIT
  ) {
    throw noAnswer(
      '/hypotheses',
      `Dunnett's test of ${evidence.length} arms over ${ratios.length} stages, with these allocations${pooledVariance ? ' and a pooled variance' : ''}, is more work than one request may take. Equal allocation costs far less${pooledVariance ? ', as does leaving out pooledVariance' : ''}.`,
    );
  }
  return new DunnettTest(
    ratios.map((stage) => stage.map(loadingOf)),
    degrees,
  );
}

function planWeightedSum(request: ClosedTestRequest, evidence: Evidence): WeightedSumTest {
  const { correlation } = request;
  if (!correlation) {
    throw invalid(
      '/correlation',
      'correlation is missing, but weighted-sum needs it. For a population and a subgroup that is half of it, give [[1, 0.7071], [0.7071, 1]].',
    );
  }
  checkCorrelation(correlation, evidence.length);
  const weights = byStage(request, evidence, 'weights', 1).map((stage) =>
    stage.map((weight) => weight / (Math.max(...stage) || 1)),
  );
  return new WeightedSumTest(
    weights,
    weights.map(() => correlation),
  );
}

/** `evidence` holds each hypothesis's stages until it was dropped. */
export function planIntersection(request: ClosedTestRequest, evidence: Evidence): IntersectionTest {
  const { intersection } = request;
  checkUnused(request);
  if (intersection === 'dunnett') return planDunnett(request, evidence);
  return intersection === 'weighted-sum'
    ? planWeightedSum(request, evidence)
    : new OrderedPTest(intersection, evidence.length);
}
