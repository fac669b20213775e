// Simulated times to an event.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { survivalEndpoint } from '../../endpoints/survival/survival.ts';
import { survivalData } from '../two-arm/survival-truth.ts';
import type { EndpointSimulation } from './entry.ts';

export function survivalSimulation(spec: SurvivalEndpoint): EndpointSimulation {
  return {
    truthFields: [
      'hazardRatio',
      'effectDelay',
      'hazardRatios',
      'controlMedian',
      'controlHazards',
      'controlWeibull',
      'controlSurvival',
      'cureRate',
      'dropoutHazard',
      'dropout',
      'treatmentDropoutHazard',
      'treatmentDropout',
      'strata',
      'accrual',
    ],
    // An effect is a hazard ratio only where the design has one, so it stays as it is.
    withEffect(truth, effect): TwoArmTruth {
      checkEffect(survivalEndpoint(spec), effect, '/effect');
      return { ...truth, effect };
    },
    data: (plan, truth) => survivalData(spec, plan, truth),
  };
}
