// The table of analyses by endpoint.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { entryFor, type PerEndpoint } from '../../endpoints/table.ts';
import { binaryAnalysis } from './binary.ts';
import type { EndpointAnalysis } from './entry.ts';
import { normalAnalysis } from './normal.ts';
import { survivalAnalysis } from './survival.ts';

const ANALYSES: PerEndpoint<EndpointAnalysis> = {
  canonical: () => ({}),
  normal: normalAnalysis,
  binary: binaryAnalysis,
  survival: survivalAnalysis,
};

export function endpointAnalysis(spec: EndpointSpec): EndpointAnalysis {
  return entryFor(ANALYSES, spec);
}
