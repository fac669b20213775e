import { adaptiveRoutes } from './adaptive.ts';
import { designRoutes } from './designs.ts';
import { labelRoutes } from './finding/labels.ts';
import { sweepRoutes } from './finding/sweep.ts';
import { designViewRoutes } from './finding/views.ts';
import { homeRoutes } from './home.ts';
import { jobRoutes } from './jobs.ts';
import { manualRoutes } from './manual.ts';
import { multiplicityRoutes } from './multiplicity.ts';
import { operationRoutes } from './operations/common-paths.ts';
import { deprecatedRoutes } from './operations/deprecated-paths.ts';
import type { Routes } from './plugin.ts';
import { probabilityRoutes } from './probabilities.ts';
import { serviceRoutes } from './service.ts';
import { simulationRoutes } from './simulations.ts';
import { recordRoutes } from './trials/index.ts';
import { viewRoutes } from './views.ts';
import { workbenchRoutes } from './workbench.ts';

/** In the order of the API reference. */
export const routes: Routes[] = [
  designRoutes,
  labelRoutes,
  sweepRoutes,
  operationRoutes,
  ...recordRoutes,
  probabilityRoutes,
  deprecatedRoutes,
  multiplicityRoutes,
  adaptiveRoutes,
  simulationRoutes,
  jobRoutes,
  viewRoutes,
  designViewRoutes,
  homeRoutes,
  workbenchRoutes,
  manualRoutes,
  serviceRoutes,
];

export const tags: Record<string, string> = {
  Designs: 'Plan a trial: bounds, size and power.',
  Monitoring: 'Bounds and analyses for a running trial.',
  Trials: 'The blinded record of a running trial: its looks, and the bounds that were issued.',
  'Delayed response': 'Designs with subjects still in the pipeline at a look.',
  'Several arms': 'Several treatments against one control.',
  Multiplicity: 'Graphs that share α among hypotheses.',
  Adaptive: 'Combination tests, closed tests and sample size re-estimation.',
  Simulations: 'Trials simulated as durable jobs.',
  Views: 'Reports, plots and comparisons.',
  Service: 'Health, metrics and this reference.',
};
