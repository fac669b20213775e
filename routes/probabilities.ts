import { problems } from '../schemas/common.ts';
import { Probabilities, ProbabilitiesRequest } from '../schemas/design/probabilities.ts';
import { type Routes, sendJson } from './plugin.ts';

export const probabilityRoutes: Routes = async (app, { pool }) => {
  app.post(
    '/probabilities',
    {
      config: { needs: [] },
      schema: {
        operationId: 'getProbabilities',
        tags: ['Designs'],
        summary: 'Crossing probabilities of any bounds',
        description: 'Nothing is stored.',
        body: ProbabilitiesRequest,
        response: { 200: Probabilities, ...problems },
      },
    },
    async (request, reply) =>
      sendJson(
        reply,
        await pool.run('probabilities', request.body, { quick: request.body.information.length <= 20 }),
      ),
  );
};
