// Creating a design of each kind, and reading one back.

import type { FastifyRequest } from 'fastify';
import { IdPath, problems } from '../schemas/common.ts';
import { either } from '../schemas/fields.ts';
import { CreationQuery } from '../schemas/finding/drafts.ts';
import { inFormats, TableQuery } from '../schemas/views/formats.ts';
import type { Right } from '../src/config/keys.ts';
import { confirm, normalise, plansQuickly } from '../src/kinds/dispatch.ts';
import type { DesignKind, Identity, References, Stored } from '../src/kinds/kind.ts';
import { KINDS } from '../src/kinds/table.ts';
import { noAnswer } from '../src/refusal.ts';
import type { FoundDesign } from '../src/service/catalog.ts';
import type { Preview } from '../src/service/finding/previews.ts';
import { HttpProblem } from '../src/service/problems.ts';
import type { Services } from '../src/service/services.ts';
import type { Routes } from './plugin.ts';
import { repeatedRequests } from './repeated-requests.ts';
import { withRequestWarnings } from './request-warnings.ts';
import { sendDesign, sendPreview } from './send-design.ts';

const StoredDesign = either(
  'A stored design of any kind.',
  KINDS.map(({ design }) => design),
  { title: 'StoredDesign' },
);

type Compute = (identity: Identity) => Promise<string>;

function planner({ pool }: Services, kind: DesignKind, spec: object, finish: boolean): Compute {
  const options = { quick: plansQuickly(kind, spec), sort: kind.name, finish };
  return (identity) => pool.run('design', { kind: kind.name, identity, spec }, options);
}

/** A request that names stored designs, with their own requests in place of the ids. */
async function withoutIds(services: Services, references: References, request: unknown): Promise<unknown> {
  const stored = new Map<string, Stored>();
  for (const { id, pointer } of references.namedIn(request as never))
    stored.set(id, JSON.parse((await designNamedAt(services, id, pointer)).json));
  return references.resolved(request as never, stored);
}

/** Computes a design and does not store it. `request` has been read by the kind's schema. */
export async function previewDesign(
  services: Services,
  kind: DesignKind,
  request: unknown,
): Promise<Preview> {
  const spec = normalise(
    kind,
    kind.references ? await withoutIds(services, kind.references, request) : request,
  );
  const found = await services.previews.obtain(kind.name, spec, planner(services, kind, spec, false));
  confirm(kind, request, () => JSON.parse(found.json));
  return found;
}

/** The same, and the design is stored. */
export async function obtainDesign(
  services: Services,
  kind: DesignKind,
  request: unknown,
): Promise<FoundDesign> {
  const spec = normalise(
    kind,
    kind.references ? await withoutIds(services, kind.references, request) : request,
  );
  const found = await services.designs.obtain(kind.name, spec, planner(services, kind, spec, true));
  confirm(kind, request, () => JSON.parse(found.json));
  return found;
}

/** Runs before the query is read. A key that may not store may still preview. */
function rightsToCreate({ query }: FastifyRequest): Right[] {
  return /^\s*false\s*$/i.test(String((query as { store?: unknown }).store)) ? [] : ['store'];
}

/** The stored design with the id that a request has at `pointer`. */
export function designNamedAt({ designs }: Services, id: string, pointer: string): Promise<FoundDesign> {
  return designs.get(id).catch((error: unknown) => {
    if (!(error instanceof HttpProblem) || error.status !== 404) throw error;
    throw noAnswer(pointer, 'No design has this id. Post the design again to get its id.');
  });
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
          description: `${kind.text.description} 201 the first time and 200 after that. With store=false it is a preview, which is not kept.`,
          querystring: CreationQuery,
          body: kind.request,
          response: { 200: inFormats(kind.design), 201: inFormats(kind.design), ...problems },
        },
        config: { needs: rightsToCreate },
        preValidation: repeats.answer,
      },
      async (request, reply) => {
        if (request.query.store === false)
          return sendPreview(
            request,
            reply,
            withRequestWarnings(await previewDesign(services, kind, request.body), request.body as object),
            pool,
          );
        const found = await obtainDesign(services, kind, request.body);
        const answered = withRequestWarnings(found, request.body as object);
        if (answered === found) repeats.remember(request, found.id);
        return sendDesign(request, reply, answered, pool);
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
