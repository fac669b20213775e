import { problems } from '../schemas/common.ts';
import { Health, Metrics, OpenApiDocument } from '../schemas/service/service.ts';
import { addressOf } from '../src/service/addresses.ts';
import { documentFor } from '../src/service/openapi.ts';
import { VERSION } from '../src/version.ts';
import { type Routes, sendJson } from './plugin.ts';

export const serviceRoutes: Routes = async (app, { pool, store }) => {
  const healthy = { status: 'ok' as const, version: VERSION };
  app.get(
    '/health',
    {
      schema: {
        operationId: 'getHealth',
        tags: ['Service'],
        summary: 'Liveness',
        description: 'The service listens only once a worker has computed, so 200 means that it can.',
        security: [],
        response: { 200: Health, ...problems },
      },
    },
    async () => healthy,
  );

  app.get(
    '/ready',
    {
      schema: {
        operationId: 'getReadiness',
        tags: ['Service'],
        summary: 'Readiness',
        description:
          '200 when the store answers and the queue for quick work has room; 503 when requests should go elsewhere.',
        security: [],
        response: { 200: Health, ...problems },
      },
    },
    async () => {
      pool.checkRoom();
      await store.check();
      return healthy;
    },
  );

  app.get(
    '/metrics',
    {
      schema: {
        operationId: 'getMetrics',
        tags: ['Service'],
        summary: 'Prometheus metrics',
        description: 'Latency by route, the queue, cache hits, jobs, memory and the size of the store.',
        response: { 200: Metrics, ...problems },
      },
    },
    async (_request, reply) => reply.type(app.metrics.contentType).send(await app.metrics.metrics()),
  );

  let latest: { prefix: string; json: string } | undefined;
  app.get(
    '/openapi.json',
    {
      schema: {
        operationId: 'getOpenApi',
        tags: ['Service'],
        summary: 'The OpenAPI document',
        description: 'Generated from the schemas that validate the requests.',
        security: [],
        response: { 200: OpenApiDocument, ...problems },
      },
    },
    async (request, reply) => {
      const prefix = addressOf(request, '');
      if (latest?.prefix !== prefix) latest = { prefix, json: JSON.stringify(documentFor(request)) };
      return sendJson(reply, latest.json);
    },
  );
};
