import { IdPath, problems } from '../schemas/common.ts';
import { Efficiency, EfficiencyRequest } from '../schemas/optimal/efficiency.ts';
import { OptimalDesign, OptimalRequest } from '../schemas/optimal/optimal.ts';
import { inFormats, TableQuery } from '../schemas/views/formats.ts';
import { normaliseOptimal } from '../src/optimal/normalise.ts';
import { type Routes, sendJson } from './plugin.ts';
import { sendDesign } from './send-design.ts';

export const optimalRoutes: Routes = async (app, { designs, pool }) => {
  app.post(
    '/designs/optimal',
    {
      schema: {
        operationId: 'createOptimalDesign',
        tags: ['Designs'],
        summary: 'Find the design with the least expected size',
        description:
          'Searches all one-sided tests, or a family of shapes, and stores the best. 201 the first time and 200 after that.',
        querystring: TableQuery,
        body: OptimalRequest,
        response: { 200: inFormats(OptimalDesign), 201: inFormats(OptimalDesign), ...problems },
      },
    },
    async (request, reply) => {
      const spec = normaliseOptimal(request.body);
      const found = await designs.obtain('optimal', spec, (identity) =>
        pool.run('optimalDesign', { identity, spec }),
      );
      return sendDesign(request, reply, found, pool);
    },
  );

  app.post(
    '/designs/:id/efficiency',
    {
      schema: {
        operationId: 'getEfficiency',
        tags: ['Designs'],
        summary: 'How far a one-sided design is from the optimum',
        description:
          'Its expected size beside the least that any test with the same looks, maximum size, α and power can have.',
        params: IdPath,
        body: EfficiencyRequest,
        response: { 200: Efficiency, ...problems },
      },
    },
    async (request, reply) => {
      const { json } = await designs.get(request.params.id);
      return sendJson(reply, await pool.run('efficiency', { design: json, request: request.body }));
    },
  );
};
