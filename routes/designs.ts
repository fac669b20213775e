import { IdPath, problems } from '../schemas/common.ts';
import { Design } from '../schemas/design/design.ts';
import { DesignRequest } from '../schemas/design/design-request.ts';
import { StoredDesign } from '../schemas/design/stored-design.ts';
import { inFormats, TableQuery } from '../schemas/views/formats.ts';
import { normaliseDesign } from '../src/design/planning/normalise.ts';
import type { FoundDesign } from '../src/service/catalog.ts';
import type { Services } from '../src/service/services.ts';
import type { Routes } from './plugin.ts';
import { repeatedRequests } from './repeated-requests.ts';
import { sendDesign } from './send-design.ts';

export function obtainDesign({ designs, pool }: Services, request: DesignRequest): Promise<FoundDesign> {
  const spec = normaliseDesign(request);
  return designs.obtain('group-sequential', spec, (identity) => pool.run('design', { identity, spec }));
}

export const designRoutes: Routes = async (app, services) => {
  const { designs, pool } = services;
  const repeats = repeatedRequests(services);
  app.post(
    '/designs',
    {
      schema: {
        operationId: 'createDesign',
        tags: ['Designs'],
        summary: 'Design a group sequential trial',
        description: 'Finds the bounds and the size, and stores them. 201 the first time and 200 after that.',
        querystring: TableQuery,
        body: DesignRequest,
        response: { 200: inFormats(Design), 201: inFormats(Design), ...problems },
      },
      preValidation: repeats.answer,
    },
    async (request, reply) => {
      const found = await obtainDesign(services, request.body);
      repeats.remember(request, found.id);
      return sendDesign(request, reply, found, pool);
    },
  );

  app.get(
    '/designs/:id',
    {
      schema: {
        operationId: 'getDesign',
        tags: ['Designs'],
        summary: 'Read a stored design',
        description: 'The same body that its creation returned.',
        params: IdPath,
        querystring: TableQuery,
        response: { 200: inFormats(StoredDesign), ...problems },
      },
    },
    async (request, reply) => sendDesign(request, reply, await designs.get(request.params.id), pool),
  );
};
