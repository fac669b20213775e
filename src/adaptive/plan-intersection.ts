// From a closed-test request to its test of an intersection.
import type { ClosedHypothesis, ClosedTestRequest } from '../../schemas/closed-tests.ts';
import { loadingOf } from '../multiplicity/dunnett.ts';
import { sum } from '../numerics/arrays.ts';
import { invalid, noAnswer } from '../numerics/refusal.ts';
import { checkCorrelation } from './correlation.ts';
import { DunnettTest } from './dunnett-test.ts';
import { type IntersectionTest, OrderedPTest, WeightedSumTest } from './intersections.ts';
import type { StageEvidence } from './stages.ts';

/** Normal tails evaluated, at some 30 ns each. */
const DUNNETT_WORK_LIMIT = 1e8;

const SMALLEST_WEIGHT = 1e-9;

type Evidence = readonly (readonly StageEvidence[])[];

function checkUnused({ intersection, correlation, pooledVariance, hypotheses }: ClosedTestRequest): void {
  const refuse = (at: string, field: string, owner: string): never => {
    throw invalid(
      `${at}/${field}`,
      `${field} applies only with intersection: ${owner}, not ${intersection}. Leave it out.`,
    );
  };
  const summarised = hypotheses.findIndex(({ stages }) => stages.some((stage) => stage?.treatment));
  if (pooledVariance && summarised >= 0) {
    throw invalid(
      `/hypotheses/${summarised}/stages`,
      'Summaries pool the variance of two arms only. With pooledVariance, send t or estimate and standardError, with degrees.',
    );
  }
  if (correlation && intersection !== 'weighted-sum') refuse('', 'correlation', 'weighted-sum');
  if (pooledVariance && intersection !== 'dunnett') refuse('', 'pooledVariance', 'dunnett');
  hypotheses.forEach(({ weights, allocationRatio }, i) => {
    if (weights && intersection !== 'weighted-sum') refuse(`/hypotheses/${i}`, 'weights', 'weighted-sum');
    if (allocationRatio && intersection !== 'dunnett')
      refuse(`/hypotheses/${i}`, 'allocationRatio', 'dunnett');
  });
}

/** The field of hypothesis i at stage k. */
function stated(
  hypothesis: ClosedHypothesis,
  field: 'allocationRatio' | 'weights',
  i: number,
  k: number,
): number | undefined {
  const given = hypothesis[field];
  if (!Array.isArray(given)) return given;
  if (k < given.length) return given[k];
  throw invalid(
    `/hypotheses/${i}/${field}`,
    `${field} has ${given.length} entries, but ${hypothesis.name} takes part in stage ${k + 1}. Give one for each stage.`,
  );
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

/** `ratios[k][i]` is the allocation of arm i at stage k; undefined once it is dropped. */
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
function planDunnett(
  { hypotheses, endpoint, pooledVariance }: ClosedTestRequest,
  evidence: Evidence,
): DunnettTest {
  const usual = endpoint && endpoint.type !== 'canonical' ? endpoint.allocationRatio : 1;
  const ratios = hypotheses[0].stages.map((_, k) =>
    hypotheses.map((hypothesis, i) => {
      const stage = hypothesis.stages[k];
      if (!stage) return undefined;
      const { control, treatment } = stage;
      return (
        stated(hypothesis, 'allocationRatio', i, k) ??
        (control && treatment ? treatment.n / control.n : usual)
      );
    }),
  );
  return affordableDunnett(
    ratios,
    pooledVariance ? ratios.map((_, k) => pooledDegrees(evidence, k)) : undefined,
  );
}

function planWeightedSum(request: ClosedTestRequest, evidence: Evidence): WeightedSumTest {
  const { correlation, hypotheses } = request;
  if (!correlation) {
    throw invalid(
      '/correlation',
      'correlation is missing, but weighted-sum needs it. For a population and a subgroup that is half of it, give [[1, 0.7071], [0.7071, 1]].',
    );
  }
  checkCorrelation(correlation, evidence.length);
  const weights = hypotheses[0].stages.map((_, k) =>
    hypotheses.map((hypothesis, i) => {
      const weight = hypothesis.stages[k] ? (stated(hypothesis, 'weights', i, k) ?? 1) : 0;
      if (weight === 0 || weight >= SMALLEST_WEIGHT) return weight;
      throw invalid(
        `/hypotheses/${i}/weights/${k}`,
        `weights has ${weight}, but a weight is 0 or at least ${SMALLEST_WEIGHT}.`,
      );
    }),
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
