// From a closed-test request to its test of an intersection.
import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import { invalid } from '../../refusal.ts';
import { type StagesByHypothesis, stated } from './by-hypothesis.ts';
import { checkCorrelation } from './correlation.ts';
import { type IntersectionTest, OrderedPTest, WeightedSumTest } from './intersections.ts';
import { planDunnett } from './plan-dunnett.ts';

const SMALLEST_WEIGHT = 1e-9;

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

function planWeightedSum(request: ClosedTestRequest, results: StagesByHypothesis): WeightedSumTest {
  const { correlation, hypotheses } = request;
  if (!correlation) {
    throw invalid(
      '/correlation',
      'correlation is missing, but weighted-sum needs it. For a population and a subgroup that is half of it, give [[1, 0.7071], [0.7071, 1]].',
    );
  }
  checkCorrelation(correlation, results.length);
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

/** `results` holds each hypothesis's stages until it was dropped. */
export function planIntersection(request: ClosedTestRequest, results: StagesByHypothesis): IntersectionTest {
  const { intersection } = request;
  checkUnused(request);
  if (intersection === 'dunnett') return planDunnett(request, results);
  return intersection === 'weighted-sum'
    ? planWeightedSum(request, results)
    : new OrderedPTest(intersection, results.length);
}
