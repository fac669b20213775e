// Simulated means.

import type { MeanRatioEndpoint, NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { onLogScale, sdOfLogarithms } from '../../endpoints/mean-ratio.ts';
import { invalid } from '../../refusal.ts';
import { MeansTest } from '../two-arm/means-test.ts';
import { NormalData } from '../two-arm/normal-data.ts';
import type { TrialPlan } from '../two-arm/trial-plan.ts';
import type { EndpointSimulation, StatisticName } from './entry.ts';

function checkWhitehead(spec: NormalEndpoint, statistic: StatisticName): void {
  if (
    statistic === 'whitehead' &&
    (spec.arms === 1 || spec.nullEffect !== 0 || spec.treatmentSd !== undefined)
  ) {
    throw invalid(
      '/statistic',
      'statistic is whitehead, which needs two arms with one standard deviation and no margin. Use design.',
    );
  }
}

function normalData(spec: NormalEndpoint, { model, endpoint }: TrialPlan, truth: TwoArmTruth): NormalData {
  const { difference = spec.difference, sd = spec.sd } = truth;
  const sds = {
    control: sd,
    treatment: truth.treatmentSd ?? sd * ((spec.treatmentSd ?? spec.sd) / spec.sd),
  };
  const test = new MeansTest(spec, endpoint.scale, model.statistic, model.variant?.addsSquaredMean);
  return new NormalData(test, { difference, sds }, model.reestimation?.rule === 'nuisance');
}

export function normalSimulation(spec: NormalEndpoint): EndpointSimulation {
  return {
    truthFields: spec.arms === 1 ? ['difference', 'sd'] : ['difference', 'sd', 'treatmentSd'],
    data: (plan, truth) => normalData(spec, plan, truth),
    checkOtherStatistic: (statistic) => checkWhitehead(spec, statistic),
    estimatesVariance: (statistic) => spec.test === 't' || statistic !== 'design',
    exactlyNormal: spec.test === 'z',
    powerCost: spec.test === 't' ? 20 : undefined,
  };
}

/** The logarithms are simulated, for which θ is the same. */
export function meanRatioSimulation(spec: MeanRatioEndpoint): EndpointSimulation {
  const logged = onLogScale(spec);
  return {
    ...normalSimulation(logged),
    truthFields: ['ratio', 'cv'],
    data: (plan, { ratio = spec.ratio, cv = spec.cv }) =>
      normalData(
        logged,
        { ...plan, endpoint: endpointOf(logged) },
        { difference: Math.log(ratio), sd: sdOfLogarithms(cv) },
      ),
  };
}
