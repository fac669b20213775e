import { problems } from '../schemas/common.ts';
import { GraphRequest, GraphTest } from '../schemas/multiplicity/graph.ts';
import { SequentialGraphRequest, SequentialGraphTest } from '../schemas/multiplicity/sequential-graph.ts';
import { ALL_FORMATS, inFormats } from '../schemas/views/formats.ts';
import { GraphQuery } from '../schemas/views/views.ts';
import { QUICK } from '../src/service/pool.ts';
import type { Routes } from './plugin.ts';
import { sendGraph } from './send-outcomes.ts';

export const multiplicityRoutes: Routes = async (app, { pool }) => {
  app.post(
    '/multiplicity/graph',
    {
      config: { needs: ['outcomes'] },
      schema: {
        operationId: 'testGraph',
        tags: ['Multiplicity'],
        summary: 'Test several hypotheses along a graph',
        description: 'Decisions, adjusted p-values and the steps taken. Nothing is stored, cached or logged.',
        querystring: GraphQuery,
        body: GraphRequest,
        response: { 200: inFormats(GraphTest, ALL_FORMATS), ...problems },
      },
    },
    async (request, reply) => sendGraph(request, reply, pool, await pool.run('graph', request.body, QUICK)),
  );

  app.post(
    '/multiplicity/sequential-graph',
    {
      config: { needs: ['outcomes'] },
      schema: {
        operationId: 'testSequentialGraph',
        tags: ['Multiplicity'],
        summary: 'Test along a graph in a group sequential trial',
        description:
          'Send every analysis so far. The answer has the decisions, and the bounds at every level that a hypothesis can reach. Nothing is stored, cached or logged.',
        querystring: GraphQuery,
        body: SequentialGraphRequest,
        response: { 200: inFormats(SequentialGraphTest, ALL_FORMATS), ...problems },
      },
    },
    async (request, reply) =>
      sendGraph(request, reply, pool, await pool.run('sequentialGraph', request.body)),
  );
};
