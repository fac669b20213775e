import { Boundaries, BoundariesRequest } from '../schemas/boundaries.ts';
import { IdPath, problems } from '../schemas/common.ts';
import { type Routes, sendJson } from './plugin.ts';

export const boundaryRoutes: Routes = async (app, { designs, pool }) => {
  app.post(
    '/designs/:id/boundaries',
    {
      schema: {
        operationId: 'getBoundaries',
        tags: ['Monitoring'],
        summary: 'Bounds at the information observed',
        description: 'Send every look so far. A look’s bounds never depend on later looks.',
        params: IdPath,
        body: BoundariesRequest,
        response: { 200: Boundaries, ...problems },
      },
    },
    async (request, reply) => {
      const { json } = await designs.get(request.params.id);
      return sendJson(reply, await pool.run('boundaries', { design: json, request: request.body }));
    },
  );
};
