// Simulated times to an event.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { sum } from '../../numerics/arrays.ts';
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
      'dropoutHazard',
      'accrual',
    ],
    data: ({ model, endpoint, stages }, truth) =>
      survivalData(spec, endpoint, model.design, truth, sum(stages.map(({ size }) => size))),
  };
}
