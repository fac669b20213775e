// Simulated rates.

import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { rateScales, rateVariance, restrictedRates } from '../../endpoints/rate-scales.ts';
import { invalid } from '../../refusal.ts';
import { BinaryData } from '../two-arm/binary-data.ts';
import type { Statistic, Stratum } from '../two-arm/data.ts';
import type { EndpointSimulation } from './entry.ts';

function controlRateOf(spec: BinaryEndpoint, { controlRate = spec.controlRate }: TwoArmTruth): number {
  if (controlRate < 1) return controlRate;
  throw invalid(
    '/controlRate',
    `controlRate is ${controlRate}, but for a binary endpoint it must be below 1.`,
  );
}

function withTreatmentRate(spec: BinaryEndpoint, truth: TwoArmTruth, effect: number): TwoArmTruth {
  const controlRate = controlRateOf(spec, truth);
  const treatmentRate = rateScales[spec.scale].treatmentRate(controlRate, effect);
  if (treatmentRate > 0 && treatmentRate < 1 && (effect > 0 || spec.scale === 'difference'))
    return { ...truth, treatmentRate };
  throw invalid(
    '/effect',
    `effect is ${effect}, and with a control rate of ${controlRate} no treatment rate between 0 and 1 has that ${rateScales[spec.scale].name}.`,
  );
}

/** Its score test, whatever the endpoint's: a Wald variance is 0 too often in a small subgroup. */
function binaryStratum(
  spec: BinaryEndpoint,
  { scale, shares }: Endpoint,
  effect: number,
  controlRate?: number,
): Stratum {
  const { treatmentRate = spec.treatmentRate } = withTreatmentRate(spec, { controlRate }, effect);
  const rates = { control: controlRate ?? spec.controlRate, treatment: treatmentRate };
  const data = new BinaryData({ ...spec, test: 'score' }, scale, rates);
  const rateScale = rateScales[spec.scale];
  return {
    theta: data.thetas[0],
    information:
      1 / rateVariance(rateScale, restrictedRates(rateScale, rates, shares, scale.nullEffect), shares),
    yield: 1,
    cost: data.costs.stage,
    draw(random, size): Statistic {
      const whole = (share: number): number => Math.max(1, Math.round(size * share));
      data.start();
      data.add(random, { size, control: whole(shares.control), treatment: whole(shares.treatment) });
      return data.latest();
    },
  };
}

export function binarySimulation(spec: BinaryEndpoint): EndpointSimulation {
  return {
    truthFields: spec.arms === 1 ? ['treatmentRate'] : ['treatmentRate', 'controlRate'],
    withEffect: (truth, effect) => withTreatmentRate(spec, truth, effect),
    data: ({ endpoint }, truth) =>
      new BinaryData(spec, endpoint.scale, {
        control: controlRateOf(spec, truth),
        treatment: truth.treatmentRate ?? spec.treatmentRate,
      }),
    stratum: (endpoint, effect, controlRate) => binaryStratum(spec, endpoint, effect, controlRate),
    powerCost: spec.test === 'score' ? 2 : undefined,
  };
}
