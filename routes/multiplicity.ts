import { problems } from '../schemas/common.ts';
import { GraphRequest, GraphTest } from '../schemas/graph.ts';
import { SequentialGraphRequest, SequentialGraphTest } from '../schemas/sequential-graph.ts';
import { type Routes, sendConfidential } from './plugin.ts';

export const multiplicityRoutes: Routes = async (app, { pool }) => {
  app.post(
    '/multiplicity/graph',
    {
      schema: {
        operationId: 'testGraph',
        tags: ['Multiplicity'],
        summary: 'Test several hypotheses along a graph',
        description: 'Decisions, adjusted p-values and the steps taken. Nothing is stored, cached or logged.',
        body: GraphRequest,
        response: { 200: GraphTest, ...problems },
      },
    },
    async (request, reply) => sendConfidential(reply, await pool.run('graph', request.body)),
  );

  app.post(
    '/multiplicity/sequential-graph',
    {
      schema: {
        operationId: 'testSequentialGraph',
        tags: ['Multiplicity'],
        summary: 'Test along a graph in a group sequential trial',
        description:
          'Send every analysis so far. The answer has the decisions, and the bounds at every level that a hypothesis can reach. Nothing is stored, cached or logged.',
        body: SequentialGraphRequest,
        response: { 200: SequentialGraphTest, ...problems },
      },
    },
    async (request, reply) => sendConfidential(reply, await pool.run('sequentialGraph', request.body)),
  );
};
