// The table of analyses by endpoint.

import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { entryFor, type PerEndpoint } from '../../endpoints/table.ts';
import { binaryAnalysis } from './binary.ts';
import { countAnalysis } from './count.ts';
import type { EndpointAnalysis } from './entry.ts';
import { meanRatioAnalysis, normalAnalysis } from './normal.ts';
import { survivalAnalysis } from './survival.ts';

const ANALYSES: PerEndpoint<EndpointAnalysis> = {
  canonical: (spec) => ({ withEffect: (theta) => ({ ...spec, theta }) }),
  normal: (spec) => (spec.scale === 'ratio' ? meanRatioAnalysis(spec) : normalAnalysis(spec)),
  binary: binaryAnalysis,
  count: countAnalysis,
  survival: survivalAnalysis,
};

export function endpointAnalysis(spec: EndpointSpec): EndpointAnalysis {
  return entryFor(ANALYSES, spec);
}
