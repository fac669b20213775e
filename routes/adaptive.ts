import type { Routes } from './plugin.ts';

export const adaptiveRoutes: Routes = async () => {};
