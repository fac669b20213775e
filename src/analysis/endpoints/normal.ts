// The analysis of means.
import type { Nuisance } from '../../../schemas/adaptive/sample-size.ts';
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import { sum } from '../../numerics/arrays.ts';
import { compareMeans } from '../statistics/means.ts';
import type { EndpointAnalysis, NuisanceParameter } from './entry.ts';

const SMALLEST_SD = 1e-9;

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
    revised: (name, nuisance) => ({
      ...spec,
      sd: nuisance[name] ?? Number.NaN,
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
    largeSample: () => ({ ...spec, test: 'z' }),
    refinesPower: spec.test === 't',
  };
}
