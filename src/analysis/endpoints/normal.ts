// The analysis of means.

import type { Nuisance } from '../../../schemas/adaptive/sample-size.ts';
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { MeanRatioEndpoint, NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import { cvOf, onLogScale } from '../../endpoints/mean-ratio.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import { compareMeans } from '../statistics/means.ts';
import type { EndpointAnalysis, NuisanceParameter } from './entry.ts';

const SMALLEST_SD = 1e-9;

/** Beyond this, a standard deviation is not that of logarithms. */
const LARGEST_CV = 100;

/** Within arms and stages. */
function pooledSd(arms: readonly ArmSummary[]): number {
  const squares = sum(arms.map(({ n, sd = 0 }) => (n - 1) * sd * sd));
  return Math.max(SMALLEST_SD, Math.sqrt(squares / sum(arms.map(({ n }) => n - 1))));
}

function standardDeviation(spec: NormalEndpoint): NuisanceParameter {
  return {
    estimates: ['sd', 'blindedSd'],
    assumed: { sd: spec.sd, treatmentSd: spec.treatmentSd },
    observed(controls, treated): Nuisance | undefined {
      if (treated.some(({ sd }) => sd === undefined)) return undefined;
      return spec.treatmentSd === undefined
        ? { sd: pooledSd([...controls, ...treated]) }
        : { sd: pooledSd(controls), treatmentSd: pooledSd(treated) };
    },
    // The blinded standard deviation is used as it is: the effect inflates it a little, on the safe side.
    revised: (_, nuisance) => ({
      ...spec,
      sd: nuisance.sd ?? nuisance.blindedSd ?? Number.NaN,
      treatmentSd: nuisance.treatmentSd,
    }),
  };
}

export function normalAnalysis(spec: NormalEndpoint): EndpointAnalysis {
  return {
    compareArms: (endpoint, arms, at) => compareMeans(spec, endpoint, arms, at),
    testSingleArm: (endpoint, treatment, at) => compareMeans(spec, endpoint, { treatment }, at),
    forArm: (allocationRatio = spec.allocationRatio, { control, treatment } = {}) =>
      spec.treatmentSd !== undefined && control?.sd && treatment?.sd
        ? { ...spec, allocationRatio, sd: control.sd, treatmentSd: treatment.sd }
        : { ...spec, allocationRatio },
    nuisance: standardDeviation(spec),
    withEffect: (difference) => ({ ...spec, difference }),
    largeSample: () => ({ ...spec, test: 'z' as const }),
    refinesPower: spec.test === 't',
  };
}

/** Summaries and standard deviations are those of the logarithms. */
export function meanRatioAnalysis(spec: MeanRatioEndpoint): EndpointAnalysis {
  const logged = onLogScale(spec);
  return {
    ...normalAnalysis(logged),
    withEffect: (ratio) => ({ ...spec, ratio }),
    forArm: (allocationRatio = spec.allocationRatio) => ({ ...spec, allocationRatio }),
    nuisance: {
      ...standardDeviation(logged),
      revised(name, { sd, blindedSd, treatmentSd }): MeanRatioEndpoint {
        const cv = cvOf(sd ?? blindedSd ?? Number.NaN);
        if (treatmentSd === undefined && cv < LARGEST_CV) return { ...spec, cv };
        throw invalid(
          `/nuisance/${treatmentSd === undefined ? name : 'treatmentSd'}`,
          `For a ratio of means, give ${name} alone, as the standard deviation of the natural logarithms.`,
        );
      },
    },
    largeSample: () => ({ ...spec, test: 'z' as const }),
  };
}
