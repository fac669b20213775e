import { problems } from '../schemas/common.ts';
import { Job } from '../schemas/simulation/job.ts';
import { SimulationRequest } from '../schemas/simulation/simulation.ts';
import { addressOf } from '../src/service/addresses.ts';
import { HttpProblem } from '../src/service/problems.ts';
import type { Routes } from './plugin.ts';

export const simulationRoutes: Routes = async (app, { designs, jobs, pool }) => {
  /** The planner refuses an unknown id, with a pointer to the field. */
  const namedDesign = async (request: SimulationRequest): Promise<string | undefined> => {
    if (!('design' in request) || typeof request.design !== 'string') return undefined;
    try {
      return (await designs.get(request.design)).json;
    } catch (error) {
      if (error instanceof HttpProblem && error.status === 404) return undefined;
      throw error;
    }
  };

  app.post(
    '/simulations',
    {
      config: { needs: ['store'] },
      schema: {
        operationId: 'createSimulation',
        tags: ['Simulations'],
        summary: 'Simulate a trial',
        description:
          '202 once the job is on disk; follow `Location`. 200 with the result if the same request and seed have been run. A failed or cancelled job starts afresh.',
        body: SimulationRequest,
        response: { 200: Job, 202: Job, ...problems },
      },
    },
    async (request, reply) => {
      const { body } = request;
      const plan = await pool.run('planSimulation', { request: body, design: await namedDesign(body) });
      const { job, created } = await jobs.submit(JSON.parse(plan));
      const cached = !created && job.status === 'done';
      const source = cached ? 'hit; detail=store' : `fwd=miss; ${created ? 'stored' : 'collapsed'}`;
      reply
        .header('location', addressOf(request, `/jobs/${job.id}`))
        .header('cache-status', `trialbounds; ${source}`);
      return reply.code(cached ? 200 : 202).send(job);
    },
  );
};
