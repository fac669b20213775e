// Outcomes judged by the bounds that a trial's record has issued. It is the analysis of a design, with those bounds.
import { OPERATIONS } from '../../src/kinds/operations.ts';
import { openTrial, trialDesignJson } from '../../src/service/trials/trial.ts';
import { addOperationRoute } from '../operations/route.ts';
import type { Routes } from '../plugin.ts';

const text = {
  operationId: 'analyseTrial',
  tags: ['Trials'],
  summary: 'The decision at a trial’s latest look',
  description:
    'Send outcomes for every recorded look as JSON, or subject rows with the query parameters. The record gives the bounds, the spending times and the final look. 409 if the looks do not match it. Nothing is stored, cached or logged.',
};

export const trialAnalysisRoutes: Routes = async (app, services) => {
  addOperationRoute(app, services, {
    name: 'analyses',
    operation: { ...OPERATIONS.analyses, text, keepsReleasedAnswer: false },
    rows: { name: 'rows', ...OPERATIONS.rows },
    trial: {
      find: async (id) => ({ json: trialDesignJson(await openTrial(services, id)) }),
      task: 'trialAnalysis',
      examples: [{ looks: [{ sampleSize: 40, z: 1.2 }] }],
    },
  });
};
