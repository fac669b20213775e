// From a closed-test request to its test of an intersection.

import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import { checkCorrelation } from '../../multiplicity/correlation.ts';
import { invalid } from '../../refusal.ts';
import { type StagesByHypothesis, stated } from './by-hypothesis.ts';
import { type IntersectionTest, OrderedPTest, WeightedSumTest } from './intersections.ts';
import { planDunnett } from './plan-dunnett.ts';
import { hierarchicalTest, sidakTest, weightedBonferroniTest } from './smallest-p-tests.ts';
import { spiessensDeboisTest } from './spiessens-debois.ts';

type Name = ClosedTestRequest['intersection'];

const SMALLEST_WEIGHT = 1e-9;

function checkUnused({
  intersection,
  correlation,
  pooledVariance,
  hypotheses,
  selectedBy,
}: ClosedTestRequest): void {
  const onlyWith = (at: string, field: string, ...owners: Name[]): void => {
    if (owners.includes(intersection)) return;
    throw invalid(
      `${at}/${field}`,
      `${field} applies only with intersection: ${owners.join(' or ')}, not ${intersection}. Leave it out.`,
    );
  };
  // The estimate after selection needs the correlation, whichever test is used.
  if (correlation && (!selectedBy || intersection === 'dunnett'))
    onlyWith('', 'correlation', 'weighted-sum', 'spiessens-debois');
  if (correlation) checkCorrelation(correlation, hypotheses.length);
  if (pooledVariance) onlyWith('', 'pooledVariance', 'dunnett');
  hypotheses.forEach(({ weights, allocationRatio }, i) => {
    if (weights) onlyWith(`/hypotheses/${i}`, 'weights', 'weighted-sum', 'weighted-bonferroni');
    if (allocationRatio) onlyWith(`/hypotheses/${i}`, 'allocationRatio', 'dunnett');
  });
}

function correlationOf({ correlation, intersection }: ClosedTestRequest): number[][] {
  if (correlation) return correlation;
  throw invalid(
    '/correlation',
    `correlation is missing, but ${intersection} needs it. For a population and a subgroup that is half of it, give [[1, 0.7071], [0.7071, 1]].`,
  );
}

/** By stage, then by hypothesis. */
function weightsOf({ hypotheses }: ClosedTestRequest): number[][] {
  return hypotheses[0].stages.map((_, k) =>
    hypotheses.map((hypothesis, i) => {
      const weight = hypothesis.stages[k] ? (stated(hypothesis, 'weights', i, k) ?? 1) : 0;
      if (weight === 0 || weight >= SMALLEST_WEIGHT) return weight;
      throw invalid(
        `/hypotheses/${i}/weights/${k}`,
        `weights has ${weight}, but a weight is 0 or at least ${SMALLEST_WEIGHT}.`,
      );
    }),
  );
}

const PLANNERS: Record<Name, (request: ClosedTestRequest, results: StagesByHypothesis) => IntersectionTest> =
  {
    bonferroni: (_, { length }) => new OrderedPTest('bonferroni', length),
    simes: (_, { length }) => new OrderedPTest('simes', length),
    dunnett: planDunnett,
    'weighted-sum': (request) => {
      const correlation = correlationOf(request);
      const weights = weightsOf(request);
      return new WeightedSumTest(
        weights,
        weights.map(() => correlation),
      );
    },
    'spiessens-debois': (request) =>
      spiessensDeboisTest(correlationOf(request), request.hypotheses[0].stages.length),
    sidak: sidakTest,
    hierarchical: hierarchicalTest,
    'weighted-bonferroni': (request) => weightedBonferroniTest(weightsOf(request)),
  };

/** `results` holds each hypothesis's stages until it was dropped. */
export function planIntersection(request: ClosedTestRequest, results: StagesByHypothesis): IntersectionTest {
  checkUnused(request);
  return PLANNERS[request.intersection](request, results);
}
