import { IdPath, problems } from '../schemas/common.ts';
import { MultiArmDesign, MultiArmRequest } from '../schemas/multi-arm/design.ts';
import {
  MultiArmAnalysis,
  MultiArmAnalysisRequest,
  MultiArmBoundaries,
  MultiArmBoundariesRequest,
  MultiArmCharacteristics,
  MultiArmCharacteristicsRequest,
} from '../schemas/multi-arm/monitoring.ts';
import { SelectBest, SelectBestRequest } from '../schemas/multiplicity/select-best.ts';
import { ALL_FORMATS, AnyFormatQuery, inFormats, TableQuery } from '../schemas/views/formats.ts';
import { normaliseMultiArm } from '../src/multi-arm/normalise.ts';
import { type Routes, sendConfidential, sendJson } from './plugin.ts';
import { sendBoundaries, sendDesign } from './send-design.ts';
import { sendAnalysis } from './send-outcomes.ts';

const tags = ['Several arms'];

export const multiArmRoutes: Routes = async (app, { designs, pool }) => {
  app.post(
    '/designs/multi-arm',
    {
      schema: {
        operationId: 'createMultiArmDesign',
        tags,
        summary: 'Design a trial of several treatments against one control',
        description:
          'Finds bounds for the largest z that hold the familywise error, and the size, and stores them. 201 the first time and 200 after that.',
        querystring: TableQuery,
        body: MultiArmRequest,
        response: { 200: inFormats(MultiArmDesign), 201: inFormats(MultiArmDesign), ...problems },
      },
    },
    async (request, reply) => {
      const spec = normaliseMultiArm(request.body);
      const found = await designs.obtain('multi-arm', spec, (identity) =>
        pool.run('multiArmDesign', { identity, spec }),
      );
      return sendDesign(request, reply, found, pool);
    },
  );

  app.post(
    '/designs/:id/multi-arm/boundaries',
    {
      schema: {
        operationId: 'getMultiArmBoundaries',
        tags,
        summary: 'Multi-arm bounds at the information observed',
        description:
          'Send every look so far. A look’s bounds depend neither on later looks nor on the arms dropped.',
        params: IdPath,
        querystring: TableQuery,
        body: MultiArmBoundariesRequest,
        response: { 200: inFormats(MultiArmBoundaries), ...problems },
      },
    },
    async (request, reply) => {
      const { json: design } = await designs.get(request.params.id);
      const answer = await pool.run('multiArmBoundaries', { design, request: request.body });
      return sendBoundaries(request, reply, pool, { design, answer });
    },
  );

  app.post(
    '/designs/:id/multi-arm/analyses',
    {
      schema: {
        operationId: 'analyseMultiArm',
        tags,
        summary: 'Decide which arms stop and which go on',
        description: 'The same request with each arm’s z. Nothing of it is stored, cached or logged.',
        params: IdPath,
        querystring: AnyFormatQuery,
        body: MultiArmAnalysisRequest,
        response: { 200: inFormats(MultiArmAnalysis, ALL_FORMATS), ...problems },
      },
    },
    async (request, reply) => {
      const { json: design } = await designs.get(request.params.id);
      const answer = await pool.run('multiArmAnalysis', { design, request: request.body });
      return sendAnalysis(request, reply, pool, { design, answer, request: JSON.stringify(request.body) });
    },
  );

  app.post(
    '/designs/:id/multi-arm/operating-characteristics',
    {
      schema: {
        operationId: 'getMultiArmCharacteristics',
        tags,
        summary: 'Power and expected size of a multi-arm design',
        description: 'One arm’s true effect varies while the others keep one effect.',
        params: IdPath,
        body: MultiArmCharacteristicsRequest,
        response: { 200: MultiArmCharacteristics, ...problems },
      },
    },
    async ({ params, body: request }, reply) => {
      const { json: design } = await designs.get(params.id);
      return sendJson(reply, await pool.run('multiArmCharacteristics', { design, request }));
    },
  );

  app.post(
    '/adaptive/select-best',
    {
      schema: {
        operationId: 'selectBest',
        tags,
        summary: 'Select the best treatment, then test it',
        description:
          'Thall, Simon and Ellenberg’s critical value, power, best stage sizes and decision. Nothing is stored, cached or logged.',
        body: SelectBestRequest,
        response: { 200: SelectBest, ...problems },
      },
    },
    async (request, reply) => sendConfidential(reply, await pool.run('selectBest', request.body)),
  );
};
