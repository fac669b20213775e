// The analysis of times to an event. Summaries by arm do not give their test, so there is no `compareArms`.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { EndpointAnalysis } from './entry.ts';

export function survivalAnalysis(spec: SurvivalEndpoint): EndpointAnalysis {
  return {
    timeToEvent: true,
    withEffect: (hazardRatio) => ({ ...spec, hazardRatio }),
    forArm: (allocationRatio = spec.allocationRatio) => ({ ...spec, allocationRatio }),
  };
}
