import type { ReferenceCase } from '../reference.ts';
import { designCases } from './designs.ts';
import { monitoringCases } from './monitoring.ts';
import { peerCases } from './peers.ts';
import { probabilityCases } from './probabilities.ts';

export const referenceCases: ReferenceCase[] = [
  ...probabilityCases,
  ...designCases,
  ...monitoringCases,
  ...peerCases,
];
