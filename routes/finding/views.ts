import { problems } from '../../schemas/common.ts';
import { Views, type ViewsRequest, viewsRequestSchemas } from '../../schemas/finding/views.ts';
import { isQuick, kindNamed } from '../../src/kinds/dispatch.ts';
import { KINDS } from '../../src/kinds/table.ts';
import { under } from '../../src/refusal.ts';
import { readRequest } from '../../src/service/validation/kind-readers.ts';
import { previewDesign } from '../designs.ts';
import { type Routes, sendJson } from '../plugin.ts';
import { checkPlotOptions } from '../views.ts';
import { readBodyAs } from './read-as.ts';

export const designViewRoutes: Routes = async (app, services) => {
  const jsonOf = async (source: ViewsRequest['designs'][number]): Promise<string> => {
    if ('id' in source) return (await services.designs.get(source.id)).json;
    const kind = kindNamed(source.kind);
    return (await previewDesign(services, kind, readRequest(kind, source.design))).json;
  };
  const { documented, outer } = viewsRequestSchemas(KINDS);
  app.post<{ Body: ViewsRequest }>(
    '/designs/views',
    {
      schema: {
        operationId: 'showDesigns',
        tags: ['Views'],
        summary: 'Tables and plots of designs, stored or not',
        description:
          'For a client that lays out its own page. One design gives its bounds and sizes, and several give their comparison. Nothing is kept.',
        body: documented,
        response: { 200: Views, ...problems },
      },
      config: { needs: [] },
      validatorCompiler: readBodyAs(outer),
    },
    async (request, reply) => {
      const { designs: sources, plots = [], timeUnit } = request.body;
      for (const [i, { name, ...options }] of plots.entries())
        under(`/plots/${i}`, () => checkPlotOptions(name, options));
      const designs: string[] = [];
      for (const [i, source] of sources.entries()) {
        const json = await jsonOf(source).catch((error: unknown) =>
          under(`/designs/${i}/design`, () => {
            throw error;
          }),
        );
        designs.push(json);
      }
      const quick = designs.every((json) => isQuick('view', json));
      return sendJson(reply, await services.pool.run('designViews', { designs, plots, timeUnit }, { quick }));
    },
  );
};
