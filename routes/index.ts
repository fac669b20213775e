import { adaptiveRoutes } from './adaptive.ts';
import { analysisRoutes } from './analyses.ts';
import { boundaryRoutes } from './boundaries.ts';
import { characteristicRoutes } from './characteristics.ts';
import { delayedResponseRoutes } from './delayed-response.ts';
import { designRoutes } from './designs.ts';
import { homeRoutes } from './home.ts';
import { jobRoutes } from './jobs.ts';
import { multiArmRoutes } from './multi-arm.ts';
import { multiplicityRoutes } from './multiplicity.ts';
import { optimalRoutes } from './optimal.ts';
import type { Routes } from './plugin.ts';
import { serviceRoutes } from './service.ts';
import { simulationRoutes } from './simulations.ts';
import { viewRoutes } from './views.ts';

/** In the order of the API reference. */
export const routes: Routes[] = [
  designRoutes,
  characteristicRoutes,
  boundaryRoutes,
  analysisRoutes,
  optimalRoutes,
  delayedResponseRoutes,
  multiArmRoutes,
  multiplicityRoutes,
  adaptiveRoutes,
  simulationRoutes,
  jobRoutes,
  viewRoutes,
  homeRoutes,
  serviceRoutes,
];

export const tags: Record<string, string> = {
  Designs: 'Plan a trial: bounds, size and power.',
  Monitoring: 'Bounds and analyses for a running trial.',
  'Optimal designs': 'The bounds that minimise expected size.',
  'Delayed response': 'Designs with subjects still in the pipeline at a look.',
  'Several arms': 'Several treatments against one control.',
  Multiplicity: 'Graphs that share α among hypotheses.',
  Adaptive: 'Combination tests, closed tests and sample size re-estimation.',
  Simulations: 'Trials simulated as durable jobs.',
  Views: 'Reports, plots and comparisons.',
  Service: 'Health, metrics and this reference.',
};
