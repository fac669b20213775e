import type { Routes } from './plugin.ts';

export const multiplicityRoutes: Routes = async () => {};
