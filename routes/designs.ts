// Creating a design of each kind, and reading one back.
import { IdPath, problems } from '../schemas/common.ts';
import { either } from '../schemas/fields.ts';
import { inFormats, TableQuery } from '../schemas/views/formats.ts';
import { normalise, plansQuickly } from '../src/kinds/dispatch.ts';
import type { DesignKind } from '../src/kinds/kind.ts';
import { KINDS } from '../src/kinds/table.ts';
import type { FoundDesign } from '../src/service/catalog.ts';
import type { Services } from '../src/service/services.ts';
import type { Routes } from './plugin.ts';
import { repeatedRequests } from './repeated-requests.ts';
import { sendDesign } from './send-design.ts';

const StoredDesign = either(
  'A stored design of any kind.',
  KINDS.map(({ design }) => design),
  { title: 'StoredDesign' },
);

/** `request` has been read by the kind's schema. */
export function obtainDesign(
  { designs, pool }: Services,
  kind: DesignKind,
  request: unknown,
): Promise<FoundDesign> {
  const spec = normalise(kind, request);
  return designs.obtain(kind.name, spec, (identity) =>
    pool.run(
      'design',
      { kind: kind.name, identity, spec },
      { quick: plansQuickly(kind, spec), sort: kind.name, finish: true },
    ),
  );
}

export const designRoutes: Routes = async (app, services) => {
  const { designs, pool } = services;
  for (const kind of KINDS) {
    const repeats = repeatedRequests(services);
    app.post(
      kind.path,
      {
        schema: {
          ...kind.text,
          description: `${kind.text.description} 201 the first time and 200 after that.`,
          querystring: TableQuery,
          body: kind.request,
          response: { 200: inFormats(kind.design), 201: inFormats(kind.design), ...problems },
        },
        config: { needs: ['store'] },
        preValidation: repeats.answer,
      },
      async (request, reply) => {
        const found = await obtainDesign(services, kind, request.body);
        repeats.remember(request, found.id);
        return sendDesign(request, reply, found, pool);
      },
    );
  }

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
