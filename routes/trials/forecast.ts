// The forecast of a design, for the looks that a trial's record does not have yet.
import { OPERATIONS } from '../../src/kinds/operations.ts';
import { openTrial, trialDesignJson } from '../../src/service/trials/trial.ts';
import { addOperationRoute } from '../operations/route.ts';
import type { Routes } from '../plugin.ts';

const { forecast, forecastRows } = OPERATIONS;

export const trialForecastRoutes: Routes = async (app, services) => {
  addOperationRoute(app, services, {
    name: 'forecast',
    operation: { ...forecast, text: { ...forecast.text, operationId: 'forecastTrial', tags: ['Trials'] } },
    rows: { name: 'forecastRows', ...forecastRows },
    trial: {
      find: async (id) => ({ json: trialDesignJson(await openTrial(services, id)) }),
      task: 'operation',
      examples: [{ firstEntry: '2025-01-06', cutoff: '2025-05-30', soFar: { subjects: 50 } }],
    },
  });
};
