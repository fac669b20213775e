import type { Routes } from './plugin.ts';

export const multiArmRoutes: Routes = async () => {};
