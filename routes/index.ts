import { boundaryRoutes } from './boundaries.ts';
import { characteristicRoutes } from './characteristics.ts';
import { designRoutes } from './designs.ts';
import type { Routes } from './plugin.ts';
import { serviceRoutes } from './service.ts';

/** In the order of the API reference. */
export const routes: Routes[] = [designRoutes, characteristicRoutes, boundaryRoutes, serviceRoutes];

export const tags: Record<string, string> = {
  Designs: 'Plan a trial: bounds, size and power.',
  Monitoring: 'Bounds and analyses for a running trial.',
  Service: 'Health and this reference.',
};
