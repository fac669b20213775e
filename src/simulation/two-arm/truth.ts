// A truth as the data that it gives. Refusals point into the truth.
import type { EndpointSpec } from '../../../schemas/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation-two-arm.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid } from '../../numerics/refusal.ts';
import { BinaryData } from './binary-data.ts';
import type { TrialData } from './data.ts';
import { LargeSampleData } from './large-sample-data.ts';
import { MeansTest } from './means-test.ts';
import { NormalData } from './normal-data.ts';
import type { TrialPlan } from './plan.ts';
import { survivalData } from './survival-truth.ts';

const FIELDS: Record<EndpointSpec['type'], (keyof TwoArmTruth)[]> = {
  canonical: ['theta'],
  normal: ['difference', 'sd', 'treatmentSd'],
  binary: ['controlRate', 'treatmentRate'],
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
  const stray = Object.keys(truth).find((field) => !fitting.includes(field));
  if (stray === undefined) return;
  throw invalid(
    `/${stray}`,
    `${stray} does not apply to this ${spec.type} endpoint, whose truth takes ${fitting.join(', ')}.`,
  );
}

export function dataOf({ model, endpoint, stages }: TrialPlan, truth: TwoArmTruth): TrialData {
  const { design, statistic, reestimation } = model;
  const spec = design.spec.endpoint;
  const { scale } = endpoint;
  checkFields(spec, truth);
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
