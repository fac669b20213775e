import type { Routes } from './plugin.ts';

export const optimalRoutes: Routes = async () => {};
