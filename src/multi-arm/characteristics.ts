// Power, stopping and expected size of a stored multi-arm design as one arm's true effect varies.

import type { MultiArmPlan } from '../../schemas/multi-arm/design.ts';
import type {
  MultiArmCharacteristics,
  MultiArmCharacteristicsRequest,
} from '../../schemas/multi-arm/monitoring.ts';
import { checkEffect, curveEffects } from '../design/planning/characteristics.ts';
import { EXACT_WORK_LIMIT } from '../design/rates/exact.ts';
import { plannedBoundary, scalesOf } from '../design/stored.ts';
import { sum } from '../numerics/arrays.ts';
import { expectedShares } from './describe.ts';
import { problemOf } from './design.ts';
import { stopping } from './outcomes.ts';
import { powerOf } from './power.ts';
import { exactOutcomes } from './rates/exact.ts';

/** Good to about 1e-5, at a third of the work of a design's own figures. */
const CURVE_ACCURACY = 11;

export function multiArmCharacteristics(
  design: MultiArmPlan,
  request: MultiArmCharacteristicsRequest,
  workLimit = EXACT_WORK_LIMIT,
): MultiArmCharacteristics {
  const { spec, inflationFactor, information } = design;
  const { endpoint, sizing, control: fine } = problemOf(spec);
  const control = { ...fine, accuracy: CURVE_ACCURACY };
  const { maxSize } = scalesOf(design);
  const boundary = plannedBoundary(design);
  const effects = curveEffects(endpoint, request.effects);
  const { otherEffect = spec.otherEffect } = request;
  checkEffect(endpoint, otherEffect, '/otherEffect');

  const summed = request.method === 'exact' ? exactOutcomes(design, effects, otherEffect, workLimit) : [];

  const scenarios = effects.map((effect, i) => {
    const exact = summed.at(i);
    const drifts = sizing.driftsAt(maxSize, inflationFactor, effect, otherEffect);
    const outcome = exact?.outcome ?? stopping(control, boundary, drifts);
    const reject = Math.min(1, sum(outcome.benefit));
    const expected = expectedShares(outcome, spec.looks, endpoint.shares);
    return {
      effect,
      drift: drifts.lead,
      power:
        exact?.outcome.powers[spec.powerFor] ??
        (spec.powerFor === 'any' ? reject : powerOf(control, boundary, drifts, spec.powerFor)),
      efficacy: outcome.benefit,
      futility: outcome.noArmLeft,
      reject,
      expectedInformation: (exact ?? expected).comparison * information.max,
      expectedSampleSize: exact?.subjects ?? (design.sampleSize && expected.subjects * maxSize),
      expectedEvents: design.events && expected.comparison * maxSize,
    };
  });
  return { otherEffect, scenarios };
}
