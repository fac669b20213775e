import { Readable } from 'node:stream';
import { IdPath, problems } from '../schemas/common.ts';
import { Job, JobEvents, JobList, JobListQuery, JobQuery } from '../schemas/simulation/job.ts';
import { inFormats, TABLE_FORMATS } from '../schemas/views/formats.ts';
import { jobEvents } from '../src/service/jobs/events.ts';
import { EVENT_STREAMS } from '../src/service/limits.ts';
import { HttpProblem } from '../src/service/problems.ts';
import { negotiate, outputOf } from './negotiate.ts';
import type { Routes } from './plugin.ts';
import { laneFor, sendView } from './send-view.ts';

const tags = ['Simulations'];

export const jobRoutes: Routes = async (app, { jobs, pool }) => {
  app.addHook('onRequest', (_request, reply, done) => {
    reply.header('cache-control', 'no-cache');
    done();
  });

  app.get(
    '/jobs',
    {
      schema: {
        operationId: 'listJobs',
        tags,
        summary: 'List jobs',
        description:
          'Those that are queued or running, on any replica; or with status, those that have ended.',
        querystring: JobListQuery,
        response: { 200: JobList, ...problems },
      },
    },
    async ({ query }) =>
      (query.status ?? 'unfinished') === 'unfinished'
        ? { jobs: await jobs.unfinished() }
        : jobs.finished(query),
  );

  app.get(
    '/jobs/:id',
    {
      schema: {
        operationId: 'getJob',
        tags,
        summary: 'Read a job',
        description:
          'Its progress and the time left; once it is done, its result. As a table it also repeats the request.',
        params: IdPath,
        querystring: JobQuery,
        response: { 200: inFormats(Job), ...problems },
      },
    },
    async (request, reply) => {
      const job = await jobs.get(request.params.id);
      const format = negotiate(request, reply, TABLE_FORMATS);
      if (format === 'json') return job as never;
      const spec = (await jobs.records.spec(job.id)) ?? '';
      const body = await pool.run('jobTable', { job, spec, ...outputOf(request, format) }, laneFor(format));
      return sendView(reply, { format, name: `simulation-${job.id}`, body }) as never;
    },
  );

  const streams = new Set<AbortController>();
  let closing = false;
  // An open stream would keep the server from closing.
  app.addHook('preClose', async () => {
    closing = true;
    for (const stream of streams) stream.abort();
  });
  app.get(
    '/jobs/:id/events',
    {
      exposeHeadRoute: false,
      schema: {
        operationId: 'followJob',
        tags,
        summary: 'Follow a job',
        description: 'Server-sent events, for `curl -N` or an EventSource. The last one holds the whole job.',
        params: IdPath,
        response: { 200: JobEvents, ...problems },
      },
    },
    async ({ params: { id } }, reply) => {
      const job = await jobs.get(id);
      if (streams.size >= EVENT_STREAMS) {
        const detail = `The limit of ${EVENT_STREAMS} open event streams is reached. Poll GET /jobs/{id}, or try again.`;
        throw new HttpProblem('busy', detail, { retryAfter: 5 });
      }
      const stream = new AbortController();
      if (closing || reply.raw.destroyed) stream.abort();
      else streams.add(stream);
      reply.raw.once('close', () => {
        streams.delete(stream);
        stream.abort();
      });
      // The connection ends with the stream, and nginx is asked not to hold events back.
      reply.headers({ connection: 'close', 'x-accel-buffering': 'no' }).type('text/event-stream');
      return reply.send(Readable.from(jobEvents(job, () => jobs.get(id), stream.signal)) as never);
    },
  );

  app.delete(
    '/jobs/:id',
    {
      config: { needs: ['store'] },
      schema: {
        operationId: 'cancelJob',
        tags,
        summary: 'Cancel a job',
        description: 'Stops a queued or running job and drops its work. A job that has ended stays as it is.',
        params: IdPath,
        response: { 200: Job, ...problems },
      },
    },
    (request) => jobs.cancel(request.params.id),
  );
};
