import { IdPath, problems } from '../schemas/common.ts';
import { Boundaries, BoundariesRequest } from '../schemas/design/boundaries.ts';
import { inFormats, TableQuery } from '../schemas/views/formats.ts';
import type { Routes } from './plugin.ts';
import { sendBoundaries } from './send-design.ts';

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
        querystring: TableQuery,
        body: BoundariesRequest,
        response: { 200: inFormats(Boundaries), ...problems },
      },
    },
    async (request, reply) => {
      const { json } = await designs.get(request.params.id);
      const answer = await pool.run('boundaries', { design: json, request: request.body });
      return sendBoundaries(request, reply, pool, { design: json, answer });
    },
  );
};
