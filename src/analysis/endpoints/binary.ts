// The analysis of rates.

import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { rateScales } from '../../endpoints/rate-scales.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { testOneRate } from '../statistics/one-rate.ts';
import { compareRates } from '../statistics/rates.ts';
import { scorePivot } from '../statistics/score-pivot.ts';
import type { EndpointAnalysis, NuisanceParameter } from './entry.ts';
import { rateOutlook } from './rate-outlook.ts';
import { withAnyBenefit, withControlRate, withPooledRate } from './revised-rates.ts';

function controlRate(spec: BinaryEndpoint): NuisanceParameter {
  return {
    estimates: ['controlRate', 'blindedRate'],
    assumed: { controlRate: spec.controlRate },
    observed: (controls) => ({
      controlRate: sum(controls.map(({ events = 0 }) => events)) / sum(controls.map(({ n }) => n)),
    }),
    revised(name, nuisance, trendOnly): BinaryEndpoint {
      const rate = nuisance.controlRate ?? nuisance.blindedRate ?? Number.NaN;
      if (rate >= 1)
        throw invalid(
          `/nuisance/${name}`,
          `${name} is ${rate}, but for a binary endpoint it must be below 1.`,
        );
      const revised =
        name === 'blindedRate'
          ? withPooledRate(spec, rate)
          : (withControlRate(spec, rate) ?? (trendOnly ? withAnyBenefit(spec, rate) : undefined));
      if (revised) return revised;
      throw noAnswer(
        `/nuisance/${name}`,
        `${name} is ${rate}, and with it the design effect would need a rate outside 0 to 1. Give the endpoint an effect that is still possible, or a ratio as its scale.`,
      );
    },
  };
}

/** Without a margin the score test of an odds ratio is the pooled z, whose power the log odds ratio misstates. */
function onDifferenceScale(spec: BinaryEndpoint, effect: number): { spec: BinaryEndpoint; effect: number } {
  const pooledZ =
    spec.scale === 'odds-ratio' && spec.test === 'score' && spec.arms !== 1 && (spec.nullEffect ?? 1) === 1;
  if (!pooledZ) return { spec, effect };
  const treatmentRate = rateScales[spec.scale].treatmentRate(spec.controlRate, effect);
  return { spec: { ...spec, scale: 'difference', nullEffect: 0 }, effect: treatmentRate - spec.controlRate };
}

export function binaryAnalysis(spec: BinaryEndpoint): EndpointAnalysis {
  return {
    compareArms: (endpoint, arms, at) => compareRates(spec, endpoint, arms, at),
    testSingleArm: (endpoint, treatment, at) => testOneRate(spec, endpoint, treatment, at),
    pivot: (scale, arms) => scorePivot(spec, scale, arms),
    forArm: (allocationRatio = spec.allocationRatio) => ({ ...spec, allocationRatio }),
    outlook: rateOutlook,
    forPower: (effect) => onDifferenceScale(spec, effect),
    nuisance: spec.arms === 1 ? undefined : controlRate(spec),
    withEffect: (effect) => ({
      ...spec,
      treatmentRate: rateScales[spec.scale].treatmentRate(spec.controlRate, effect),
    }),
    refinesPower: spec.test === 'score',
  };
}
