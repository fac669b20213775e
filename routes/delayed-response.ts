import type { Routes } from './plugin.ts';

export const delayedResponseRoutes: Routes = async () => {};
