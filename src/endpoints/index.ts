import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { binaryEndpoint, binaryNullEffect } from './binary.ts';
import { canonicalEndpoint } from './canonical.ts';
import type { Endpoint } from './endpoint.ts';
import { normalEndpoint } from './normal.ts';
import { survivalEndpoint } from './survival/survival.ts';
import { entryFor, type PerEndpoint } from './table.ts';

const ENDPOINTS: PerEndpoint<Endpoint> = {
  canonical: canonicalEndpoint,
  normal: normalEndpoint,
  binary: binaryEndpoint,
  survival: survivalEndpoint,
};

/** The spec with the defaults that depend on other fields settled, so that one endpoint has one form. */
const NORMAL_FORMS: PerEndpoint<EndpointSpec> = {
  canonical: (spec) => spec,
  normal: (spec) => (spec.treatmentSd === spec.sd ? { ...spec, treatmentSd: undefined } : spec),
  binary: (spec) => ({ ...spec, nullEffect: binaryNullEffect(spec) }),
  survival: (spec) => spec,
};

/** Refuses a spec that is wrong on its face, with pointers under `/endpoint`. */
export function endpointOf(spec: EndpointSpec): Endpoint {
  return entryFor(ENDPOINTS, spec);
}

export function normaliseEndpoint(spec: EndpointSpec): EndpointSpec {
  return entryFor(NORMAL_FORMS, spec);
}
