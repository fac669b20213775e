import { Boundaries, BoundariesRequest } from '../schemas/boundaries.ts';
import { IdPath, problems } from '../schemas/common.ts';
import { inFormats, TABLE_FORMATS, TableQuery } from '../schemas/formats.ts';
import { negotiate } from './negotiate.ts';
import { type Routes, sendJson } from './plugin.ts';
import { sendView } from './send-view.ts';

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
      const format = negotiate(request, reply, TABLE_FORMATS);
      if (format === 'json') return sendJson(reply, answer);
      const body = await pool.run('boundariesTable', { design: json, answer, format });
      return sendView(reply, { format, name: 'boundaries', body });
    },
  );
};
