import { problems } from '../schemas/common.ts';
import { Health, OpenApiDocument } from '../schemas/service.ts';
import { VERSION } from '../src/version.ts';
import { type Routes, sendJson } from './plugin.ts';

export const serviceRoutes: Routes = async (app) => {
  app.get(
    '/health',
    {
      schema: {
        operationId: 'getHealth',
        tags: ['Service'],
        summary: 'Liveness',
        description: 'The service listens only once a worker has computed, so 200 means that it can.',
        response: { 200: Health, ...problems },
      },
    },
    async () => ({ status: 'ok' as const, version: VERSION }),
  );

  let document: string | undefined;
  app.get(
    '/openapi.json',
    {
      schema: {
        operationId: 'getOpenApi',
        tags: ['Service'],
        summary: 'The OpenAPI document',
        description: 'Generated from the schemas that validate the requests.',
        response: { 200: OpenApiDocument, ...problems },
      },
    },
    async (_request, reply) => {
      document ??= JSON.stringify(app.swagger());
      return sendJson(reply, document);
    },
  );
};
