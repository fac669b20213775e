// Simulated rates.
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { rateScales } from '../../endpoints/rate-scales.ts';
import { invalid } from '../../refusal.ts';
import { BinaryData } from '../two-arm/binary-data.ts';
import type { EndpointSimulation } from './entry.ts';

function withTreatmentRate(spec: BinaryEndpoint, truth: TwoArmTruth, effect: number): TwoArmTruth {
  const { controlRate = spec.controlRate } = truth;
  const treatmentRate = rateScales[spec.scale].treatmentRate(controlRate, effect);
  if (treatmentRate > 0 && treatmentRate < 1 && (effect > 0 || spec.scale === 'difference'))
    return { ...truth, treatmentRate };
  throw invalid(
    '/effect',
    `effect is ${effect}, and with a control rate of ${controlRate} no treatment rate between 0 and 1 has that ${rateScales[spec.scale].name}.`,
  );
}

export function binarySimulation(spec: BinaryEndpoint): EndpointSimulation {
  return {
    truthFields: ['treatmentRate', 'controlRate'],
    withEffect: (truth, effect) => withTreatmentRate(spec, truth, effect),
    data: ({ endpoint }, { controlRate = spec.controlRate, treatmentRate = spec.treatmentRate }) =>
      new BinaryData(spec, endpoint.scale, { control: controlRate, treatment: treatmentRate }),
    powerCost: spec.test === 'score' ? 2 : undefined,
  };
}
