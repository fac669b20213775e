import type { ReferenceCase } from '../reference.ts';
import { adaptiveCases } from './adaptive.ts';
import { analysisCases } from './analyses.ts';
import { designCases } from './designs.ts';
import { exactCases } from './exact.ts';
import { monitoringCases } from './monitoring.ts';
import { peerBoundCases } from './peer-bounds.ts';
import { peerCatalogueCases } from './peer-catalogue.ts';
import { peerEndpointCases } from './peer-endpoints.ts';
import { probabilityCases } from './probabilities.ts';
import { survivalCases } from './survival.ts';

export const referenceCases: ReferenceCase[] = [
  ...probabilityCases,
  ...designCases,
  ...monitoringCases,
  ...peerBoundCases,
  ...peerEndpointCases,
  ...survivalCases,
  ...peerCatalogueCases,
  ...analysisCases,
  ...adaptiveCases,
  ...exactCases,
];
