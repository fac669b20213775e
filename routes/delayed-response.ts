import { IdPath, problems } from '../schemas/common.ts';
import { DelayedAnalysis, DelayedAnalysisRequest } from '../schemas/delayed/analysis.ts';
import { DelayedCharacteristics, DelayedDesign } from '../schemas/delayed/design.ts';
import {
  DelayedBoundaries,
  DelayedBoundariesRequest,
  DelayedCharacteristicsRequest,
} from '../schemas/delayed/monitoring.ts';
import { DelayedRequest } from '../schemas/delayed/request.ts';
import { ALL_FORMATS, AnyFormatQuery, inFormats, TableQuery } from '../schemas/views/formats.ts';
import { normaliseDelayed } from '../src/delayed/spec.ts';
import { type Routes, sendJson } from './plugin.ts';
import { sendBoundaries, sendDesign } from './send-design.ts';
import { sendAnalysis } from './send-outcomes.ts';

const tags = ['Delayed response'];

export const delayedResponseRoutes: Routes = async (app, { designs, pool }) => {
  app.post(
    '/designs/delayed-response',
    {
      schema: {
        operationId: 'createDelayedDesign',
        tags,
        summary: 'Design a trial whose responses come late',
        description:
          'A bound stops recruitment, and the decision waits for the subjects in the pipeline. 201 the first time and 200 after that.',
        querystring: TableQuery,
        body: DelayedRequest,
        response: { 200: inFormats(DelayedDesign), 201: inFormats(DelayedDesign), ...problems },
      },
    },
    async (request, reply) => {
      const spec = normaliseDelayed(request.body);
      const found = await designs.obtain('delayed-response', spec, (identity) =>
        pool.run('delayedDesign', { identity, spec }),
      );
      return sendDesign(request, reply, found, pool);
    },
  );

  app.post(
    '/designs/:id/delayed-response/operating-characteristics',
    {
      schema: {
        operationId: 'getDelayedCharacteristics',
        tags,
        summary: 'Power, reversals and the number recruited over true effects',
        description: 'For the planned looks and pipelines, with both bounds obeyed.',
        params: IdPath,
        body: DelayedCharacteristicsRequest,
        response: { 200: DelayedCharacteristics, ...problems },
      },
    },
    async ({ params, body }, reply) => {
      const { json } = await designs.get(params.id);
      return sendJson(reply, await pool.run('delayedCharacteristics', { design: json, request: body }));
    },
  );

  app.post(
    '/designs/:id/delayed-response/boundaries',
    {
      schema: {
        operationId: 'getDelayedBoundaries',
        tags,
        summary: 'Recruitment and decision bounds at the information observed',
        description:
          'Send every look so far, each with the pipeline predicted then. After a stop, withPipeline updates the decision bound.',
        params: IdPath,
        querystring: TableQuery,
        body: DelayedBoundariesRequest,
        response: { 200: inFormats(DelayedBoundaries), ...problems },
      },
    },
    async (request, reply) => {
      const { json: design } = await designs.get(request.params.id);
      const answer = await pool.run('delayedBoundaries', { design, request: request.body });
      return sendBoundaries(request, reply, pool, { design, answer });
    },
  );

  app.post(
    '/designs/:id/delayed-response/analyses',
    {
      schema: {
        operationId: 'analyseDelayed',
        tags,
        summary: 'Whether to stop recruiting, the decision, and inference',
        description:
          'Send every look so far and, once a stop’s pipeline is in, withPipeline. Nothing is stored, cached or logged.',
        params: IdPath,
        querystring: AnyFormatQuery,
        body: DelayedAnalysisRequest,
        response: { 200: inFormats(DelayedAnalysis, ALL_FORMATS), ...problems },
      },
    },
    async (request, reply) => {
      const { json: design } = await designs.get(request.params.id);
      const answer = await pool.run('delayedAnalysis', { design, request: request.body });
      return sendAnalysis(request, reply, pool, { design, answer });
    },
  );
};
