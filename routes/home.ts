import type { FastifyRequest } from 'fastify';
import { problems } from '../schemas/common.ts';
import { DesignRequest } from '../schemas/design/design-request.ts';
import { inFormats, PAGE_FORMATS, viewAnswer } from '../schemas/views/formats.ts';
import { ExamplePath, ExampleQuery, Home, HomeQuery } from '../schemas/views/views.ts';
import { groupSequential } from '../src/kinds/group-sequential.ts';
import { addressOf } from '../src/service/addresses.ts';
import { QUICK } from '../src/service/pool.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { VERSION } from '../src/version.ts';
import { EXAMPLES } from '../src/views/home.ts';
import { obtainDesign, previewDesign } from './designs.ts';
import { negotiate } from './negotiate.ts';
import { type Routes, sendJson } from './plugin.ts';
import { sendStoredView } from './send-view.ts';
import { sendReport } from './views.ts';

function indexFor(request: FastifyRequest): string {
  return JSON.stringify({
    name: 'trialbounds',
    version: VERSION,
    manual: addressOf(request, '/manual/'),
    docs: addressOf(request, '/docs'),
    openapi: addressOf(request, '/openapi.json'),
    examples: Object.keys(EXAMPLES).map((name) => addressOf(request, `/examples/${name}`)),
  });
}

export const homeRoutes: Routes = async (app, services) => {
  app.get(
    '/',
    {
      schema: {
        operationId: 'getHome',
        tags: ['Views'],
        summary: 'The front page',
        description: 'In a browser, a page that leads to the reference and to example reports.',
        querystring: HomeQuery,
        response: { 200: inFormats(Home, ['html']), ...problems },
      },
    },
    async (request, reply) => {
      if (negotiate(request, reply, ['html']) === 'json') return sendJson(reply, indexFor(request));
      const body = await services.pool.run('home', VERSION, QUICK);
      return sendStoredView(request, reply, { format: 'html', name: 'trialbounds', body });
    },
  );

  const readRequest = validatorFor(DesignRequest);
  app.get(
    '/examples/:name',
    {
      schema: {
        operationId: 'getExampleReport',
        tags: ['Views'],
        summary: 'The report of an example design',
        description:
          'Stores the example if it is new, so that the id in its report works on every route. A read-only key gets the report and stores nothing.',
        params: ExamplePath,
        querystring: ExampleQuery,
        response: { 200: viewAnswer('The report.', PAGE_FORMATS), ...problems },
      },
    },
    async (request, reply) => {
      const design = request.caller.rights.includes('store') ? obtainDesign : previewDesign;
      const found = await design(
        services,
        groupSequential,
        readRequest(EXAMPLES[request.params.name].request),
      );
      return sendReport(request, reply, found, services, 'months');
    },
  );
};
