import type { Routes } from './plugin.ts';

export const simulationRoutes: Routes = async () => {};
