// A truth as the data that it gives. Refusals point into the truth.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { rateScales } from '../../endpoints/rate-scales.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import { BinaryData } from './binary-data.ts';
import type { TrialData } from './data.ts';
import { LargeSampleData } from './large-sample-data.ts';
import { MeansTest } from './means-test.ts';
import { NormalData } from './normal-data.ts';
import type { TrialPlan } from './plan.ts';
import { survivalData } from './survival-truth.ts';

/** The first field of each states the effect. */
const FIELDS: Record<EndpointSpec['type'], Exclude<keyof TwoArmTruth, 'effect'>[]> = {
  canonical: ['theta'],
  normal: ['difference', 'sd', 'treatmentSd'],
  binary: ['treatmentRate', 'controlRate'],
  survival: [
    'hazardRatio',
    'effectDelay',
    'hazardRatios',
    'controlMedian',
    'controlHazards',
    'dropoutHazard',
    'accrual',
  ],
};

function checkFields(spec: EndpointSpec, truth: TwoArmTruth): void {
  const oneArm = spec.type === 'normal' && spec.arms === 1;
  const fitting: string[] = oneArm ? ['difference', 'sd'] : FIELDS[spec.type];
  const stray = Object.keys(truth).find((field) => field !== 'effect' && !fitting.includes(field));
  if (stray === undefined) return;
  throw invalid(
    `/${stray}`,
    `${stray} does not apply to this ${spec.type} endpoint, whose truth takes effect, ${fitting.join(', ')}.`,
  );
}

/** The truth with `effect` turned into the endpoint's own field. */
function inOwnFields(spec: EndpointSpec, { effect, ...truth }: TwoArmTruth): TwoArmTruth {
  if (effect === undefined) return truth;
  const [field] = FIELDS[spec.type];
  if (truth[field] !== undefined || truth.hazardRatios) {
    throw invalid(
      '/effect',
      `Both effect and ${truth.hazardRatios ? 'hazardRatios' : field} were given. Give one.`,
    );
  }
  if (spec.type !== 'binary') {
    checkEffect(endpointOf(spec), effect, '/effect');
    return { ...truth, [field]: effect };
  }
  const { controlRate = spec.controlRate } = truth;
  const treatmentRate = rateScales[spec.scale].treatmentRate(controlRate, effect);
  if (treatmentRate > 0 && treatmentRate < 1 && (effect > 0 || spec.scale === 'difference'))
    return { ...truth, treatmentRate };
  throw invalid(
    '/effect',
    `effect is ${effect}, and with a control rate of ${controlRate} no treatment rate between 0 and 1 has that ${rateScales[spec.scale].name}.`,
  );
}

export function dataOf({ model, endpoint, stages }: TrialPlan, given: TwoArmTruth): TrialData {
  const { design, statistic, reestimation } = model;
  const spec = design.spec.endpoint;
  const { scale } = endpoint;
  checkFields(spec, given);
  const truth = inOwnFields(spec, given);
  switch (spec.type) {
    case 'canonical':
      return new LargeSampleData(spec, scale.toTheta(truth.theta ?? spec.theta), 1);
    case 'normal': {
      const { difference = spec.difference, sd = spec.sd } = truth;
      const sds = {
        control: sd,
        treatment: truth.treatmentSd ?? sd * ((spec.treatmentSd ?? spec.sd) / spec.sd),
      };
      const test = new MeansTest(spec, scale, statistic);
      return new NormalData(test, { difference, sds }, reestimation?.rule === 'nuisance');
    }
    case 'binary': {
      const { controlRate: control = spec.controlRate, treatmentRate: treatment = spec.treatmentRate } =
        truth;
      return new BinaryData(spec, scale, { control, treatment });
    }
    case 'survival':
      return survivalData(spec, endpoint, design, truth, sum(stages.map(({ size }) => size)));
  }
}
