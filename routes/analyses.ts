import type { Routes } from './plugin.ts';

export const analysisRoutes: Routes = async () => {};
