// The warning of a simulation that draws statistics, not subjects.
import type { Warning } from '../../schemas/common.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { endpointSimulation } from './endpoints/index.ts';

/** For a simulation that draws normal statistics, which is exact only for a known variance. */
export function largeSampleWarnings(spec: EndpointSpec): Warning[] {
  if (endpointSimulation(spec).exactlyNormal) return [];
  const message = `The statistics of this ${spec.type} endpoint were drawn from their large-sample distribution, not from subjects, so the figures show no small-sample error.`;
  return [{ code: 'large-sample', message }];
}
