import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { binaryEndpoint, binaryNullEffect } from './binary.ts';
import { canonicalEndpoint } from './canonical.ts';
import type { Endpoint } from './endpoint.ts';
import { normalEndpoint } from './normal.ts';
import { survivalEndpoint } from './survival/survival.ts';

/** Refuses a spec that is wrong on its face, with pointers under `/endpoint`. */
export function endpointOf(spec: EndpointSpec): Endpoint {
  switch (spec.type) {
    case 'canonical':
      return canonicalEndpoint(spec);
    case 'normal':
      return normalEndpoint(spec);
    case 'binary':
      return binaryEndpoint(spec);
    case 'survival':
      return survivalEndpoint(spec);
  }
}

/** The spec with the defaults that depend on other fields settled, so that one endpoint has one form. */
export function normaliseEndpoint(spec: EndpointSpec): EndpointSpec {
  if (spec.type === 'binary') return { ...spec, nullEffect: binaryNullEffect(spec) };
  if (spec.type === 'normal' && spec.treatmentSd === spec.sd) return { ...spec, treatmentSd: undefined };
  return spec;
}
