import type { Routes } from './plugin.ts';

export const viewRoutes: Routes = async () => {};
