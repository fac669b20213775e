// How much larger a trial must be once its variance or rate is revised.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { fixedSize } from '../../design/planning/sizing.ts';
import { endpointOf } from '../../endpoints/index.ts';

/** The size that the usual formula gives for the revised endpoint, over that for the planned one. */
export function sizeRatio(
  planned: EndpointSpec,
  revised: EndpointSpec,
  zAlpha: number,
  zPower: number,
): number {
  const size = (spec: EndpointSpec): number => fixedSize(endpointOf(spec), zAlpha + zPower, zAlpha);
  return size(revised) / size(planned);
}
