import type { Routes } from '../plugin.ts';
import { trialAnalysisRoutes } from './analyses.ts';
import { trialForecastRoutes } from './forecast.ts';
import { lookRoutes } from './looks.ts';
import { trialRoutes } from './trials.ts';

/** In the order in which a trial uses them. */
export const recordRoutes: Routes[] = [trialRoutes, lookRoutes, trialAnalysisRoutes, trialForecastRoutes];
