import { Analysis } from '../schemas/analysis.ts';
import { AnalysisRequest } from '../schemas/analysis-request.ts';
import { IdPath, problems } from '../schemas/common.ts';
import { type Routes, sendConfidential } from './plugin.ts';

export const analysisRoutes: Routes = async (app, { designs, pool }) => {
  app.post(
    '/designs/:id/analyses',
    {
      schema: {
        operationId: 'analyse',
        tags: ['Monitoring'],
        summary: 'The decision at a look, and inference on a stop',
        description: 'Send every look so far. Nothing is stored, cached or logged.',
        params: IdPath,
        body: AnalysisRequest,
        response: { 200: Analysis, ...problems },
      },
    },
    async (request, reply) => {
      const { json } = await designs.get(request.params.id);
      return sendConfidential(reply, await pool.run('analysis', { design: json, request: request.body }));
    },
  );
};
