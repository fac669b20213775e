// Whole adaptive analyses from a validated request, with the bounds solved each time.
import { ClosedTestRequest } from '../schemas/adaptive/closed-tests.ts';
import { CombinationTestRequest, FisherBoundsRequest } from '../schemas/adaptive/combination-tests.ts';
import { analyseClosed } from '../src/adaptive/closed-testing/analyse.ts';
import { analyseCombination } from '../src/adaptive/combination/analyse.ts';
import { fisherBounds } from '../src/adaptive/combination/describe-test.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { timeOrdinaryDesign } from './designs.ts';
import { milliseconds, type Row, timeCall, timeInR, versus } from './measure.ts';

/** No dose is dropped, which is the most work. */
function timeDunnett(allocationOf: (dose: number) => number): number {
  const request = validatorFor(ClosedTestRequest)({
    intersection: 'dunnett',
    combination: {
      method: 'inverse-normal',
      weights: [1, 1, 1, 1],
      efficacy: { family: 'kim-demets', rho: 2 },
    },
    hypotheses: Array.from({ length: 8 }, (_, dose) => ({
      name: `dose ${dose + 1}`,
      allocationRatio: allocationOf(dose),
      stages: [0, 1, 2, 3].map((k) => ({ z: 0.3 * dose + Math.sin(dose + 5 * k) })),
    })),
  });
  return timeCall(() => analyseClosed(request));
}

function dunnettRows(): Row[] {
  const ordinary = timeOrdinaryDesign(5);
  const row = (arms: string, ours: number): Row => ({
    work: `Dunnett closed test, 8 doses, 4 stages, ${arms}`,
    ours: milliseconds(ours),
    against: `five-look design ${milliseconds(ordinary)}`,
    ratio: ours / ordinary,
    atMost: 100,
  });
  return [
    row(
      'equal arms',
      timeDunnett(() => 1),
    ),
    row(
      'every arm a different size',
      timeDunnett((dose) => 0.5 + dose / 10),
    ),
  ];
}

export function run(): Row[] {
  const fisher = validatorFor(FisherBoundsRequest)({
    spent: [0.005, 0.012, 0.02, 0.025],
    futilityP: [0.7, 0.6, 0.5],
  });
  const rpactFisher = `getDesignFisher(kMax = 4, method = "userDefinedAlpha", bindingFutility = TRUE,
    userAlphaSpending = c(0.005, 0.012, 0.02, 0.025), alpha0Vec = c(0.7, 0.6, 0.5))`;
  const analysis = validatorFor(CombinationTestRequest)({
    combination: { method: 'inverse-normal', weights: [1, 1], efficacy: { family: 'lan-demets-pocock' } },
    stages: [
      { estimate: 0.35, standardError: Math.sqrt(2 / 40) },
      { estimate: 0.42, standardError: Math.sqrt(2 / 60) },
    ],
  });
  const rpactData = `setLogLevel("DISABLED"); design <- getDesignInverseNormal(kMax = 2, typeOfDesign = "asP")
    data <- getDataset(n1 = c(40, 60), n2 = c(40, 60), means1 = c(0.35, 0.42), means2 = c(0, 0), stDevs1 = c(1, 1), stDevs2 = c(1, 1))`;
  const rpactAnalysis = `{ stages <- getStageResults(design, data, normalApproximation = TRUE); getFinalPValue(stages)
    getFinalConfidenceInterval(design, data, normalApproximation = TRUE); getRepeatedConfidenceIntervals(design, data, normalApproximation = TRUE) }`;
  return [
    ...dunnettRows(),
    versus(
      'Fisher bounds, 4 stages',
      timeCall(() => fisherBounds(fisher)),
      'rpact',
      timeInR('rpact', rpactFisher),
    ),
    versus(
      'Inverse normal analysis with intervals, 2 stages',
      timeCall(() => analyseCombination(analysis)),
      'rpact',
      timeInR('rpact', rpactAnalysis, rpactData),
    ),
  ];
}
