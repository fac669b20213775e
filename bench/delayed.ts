// Designs for a delayed response, beside an ordinary design with as many looks and beside rpact.
import type { DelayedPlan } from '../schemas/delayed/design.ts';
import { DelayedRequest } from '../schemas/delayed/request.ts';
import { planDelayed } from '../src/delayed/planning/design.ts';
import { normaliseDelayed } from '../src/delayed/spec.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { STANDARD_BOUNDS, timeOrdinaryDesign } from './designs.ts';
import { milliseconds, type Row, timeCall, timeInR, versus } from './measure.ts';

const readRequest = validatorFor(DelayedRequest);

const PIPELINE = 0.1;

/** Equal steps of recruitment, with a tenth of the maximum in the pipeline. */
function timeDelayed(count: number, request: object): number {
  const interims = Array.from({ length: count - 1 }, (_, k) => ({
    observed: ((k + 1) / count) * (1 - PIPELINE),
    pipeline: PIPELINE,
  }));
  const spec = normaliseDelayed(readRequest({ looks: [...interims, { observed: 1 }], ...request }));
  return timeCall((): DelayedPlan => planDelayed(spec));
}

function rowsFor(count: number): Row[] {
  const ordinary = timeOrdinaryDesign(count);
  const row = (work: string, ours: number, atMost?: number): Row => ({
    work: `${work}, ${count} looks`,
    ours: milliseconds(ours),
    against: `an ordinary design ${milliseconds(ordinary)}`,
    ratio: ours / ordinary,
    atMost,
  });
  const optimal = { minimize: { type: 'normal-prior' }, inflationFactor: 1.1 };
  return [
    row('Error spending', timeDelayed(count, STANDARD_BOUNDS)),
    row('Optimal', timeDelayed(count, optimal), 200),
    row('Optimal, decision bounds held', timeDelayed(count, { ...optimal, holdDecisionBounds: true }), 200),
  ];
}

export function run(): Row[] {
  const binding = { ...STANDARD_BOUNDS, futility: { ...STANDARD_BOUNDS.futility, binding: true } };
  const rpact = `getDesignCharacteristics(getDesignGroupSequential(informationRates = c(0.18 * 1:4, 1), beta = 0.1,
    typeOfDesign = "asHSD", gammaA = -4, typeBetaSpending = "bsHSD", gammaB = -2, bindingFutility = TRUE,
    delayedInformation = rep(${PIPELINE}, 4)))`;
  return [
    ...rowsFor(5),
    ...rowsFor(20),
    versus(
      'Error spending, binding, 5 looks',
      timeDelayed(5, binding),
      'rpact’s method',
      timeInR('rpact', rpact),
    ),
  ];
}
