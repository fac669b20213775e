// Creating a trial, finding it, and reading its record.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { IdPath, problems } from '../../schemas/common.ts';
import { input } from '../../schemas/fields.ts';
import { TrialHistory } from '../../schemas/trials/history.ts';
import { TrialListing, TrialRequest, TrialsQuery, trialSchema } from '../../schemas/trials/trial.ts';
import { formatField, inFormats, TABLE_FORMATS, timeUnitField } from '../../schemas/views/formats.ts';
import { groupSequential } from '../../src/kinds/group-sequential.ts';
import { under } from '../../src/refusal.ts';
import { addressOf } from '../../src/service/addresses.ts';
import type { FoundDesign } from '../../src/service/catalog.ts';
import {
  createTrial,
  describeTrial,
  listTrials,
  openTrial,
  type Trial,
  tidiedText,
  trialDesignJson,
} from '../../src/service/trials/trial.ts';
import { designNamedAt, obtainDesign } from '../designs.ts';
import { negotiate, outputOf } from '../negotiate.ts';
import { anyOf } from '../operations/describe.ts';
import type { Routes } from '../plugin.ts';
import { laneFor, sendStoredView } from '../send-view.ts';
import { lookVariants } from './schemas.ts';

const tags = ['Trials'];

const FORMATS = [...TABLE_FORMATS, 'html'] as const;
const RecordQuery = input('The form of the answer.', {
  format: formatField(FORMATS),
  timeUnit: timeUnitField,
});

const TrialAnswer = trialSchema(anyOf(lookVariants.map(({ answer }) => answer)));

export const trialRoutes: Routes = async (app, services) => {
  const designOf = async (design: TrialRequest['design']): Promise<FoundDesign> => {
    if (typeof design === 'string') return designNamedAt(services, design, '/design');
    try {
      return await obtainDesign(services, groupSequential, design);
    } catch (error) {
      return under('/design', () => {
        throw error;
      });
    }
  };

  const sendRecord = async (
    request: FastifyRequest,
    reply: FastifyReply,
    trial: Trial,
    part: 'trial' | 'history',
  ): Promise<FastifyReply> => {
    const { id, history } = trial;
    const format = negotiate(request, reply.header('cache-control', 'no-cache'), FORMATS);
    if (format === 'json')
      return reply.send(part === 'trial' ? describeTrial(trial) : { trial: id, entries: history });
    const body = await services.pool.run(
      'trialView',
      { design: trialDesignJson(trial), history, part, ...outputOf(request, format) },
      laneFor(format),
    );
    return sendStoredView(request, reply, { format, name: `${part}-${id}`, body });
  };

  app.post(
    '/trials',
    {
      config: { needs: ['store'] },
      schema: {
        operationId: 'createTrial',
        tags,
        summary: 'Start the record of a trial',
        description:
          '201 the first time and 200 after that. 409 if the name has another design. A trial is never deleted.',
        body: TrialRequest,
        response: { 200: TrialAnswer, 201: TrialAnswer, ...problems },
      },
    },
    async (request, reply) => {
      const name = tidiedText(request.body.name, 'name');
      const design = await designOf(request.body.design);
      const { trial, created } = await createTrial(services, { name, design, by: request.caller.name });
      reply.header('location', addressOf(request, `/trials/${trial.id}`));
      return reply.code(created ? 201 : 200).send(describeTrial(trial));
    },
  );

  app.get(
    '/trials',
    {
      schema: {
        operationId: 'listTrials',
        tags,
        summary: 'List or search the trials',
        description: 'Newest first, in pages.',
        querystring: TrialsQuery,
        response: { 200: TrialListing, ...problems },
      },
    },
    (request) => listTrials(services.store.trials, request.query),
  );

  app.get(
    '/trials/:id',
    {
      schema: {
        operationId: 'getTrial',
        tags,
        summary: 'Read a trial',
        description: 'Its looks with the bounds that were issued, its status, and the next planned look.',
        params: IdPath,
        querystring: RecordQuery,
        response: { 200: inFormats(TrialAnswer, FORMATS), ...problems },
      },
    },
    async (request, reply) =>
      sendRecord(request, reply, await openTrial(services, request.params.id), 'trial'),
  );

  app.get(
    '/trials/:id/history',
    {
      schema: {
        operationId: 'getTrialHistory',
        tags,
        summary: 'Read the history of a trial',
        description:
          'Every entry with its key, time, engine and hash. The HTML form prints as a page for the trial master file.',
        params: IdPath,
        querystring: RecordQuery,
        response: { 200: inFormats(TrialHistory, FORMATS), ...problems },
      },
    },
    async (request, reply) =>
      sendRecord(request, reply, await openTrial(services, request.params.id), 'history'),
  );
};
