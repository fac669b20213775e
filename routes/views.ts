import type { FastifyReply, FastifyRequest } from 'fastify';
import { IdPath, problems } from '../schemas/common.ts';
import {
  type Format,
  inFormats,
  PAGE_FORMATS,
  PLOT_FORMATS,
  type PlotFormat,
  viewAnswer,
} from '../schemas/views/formats.ts';
import {
  COMPARISON_FORMATS,
  Comparison,
  ComparisonQuery,
  type PlotName,
  PlotPath,
  PlotQuery,
  ReportQuery,
} from '../schemas/views/views.ts';
import { isQuick } from '../src/kinds/dispatch.ts';
import { invalid } from '../src/refusal.ts';
import { baseUrlOf } from '../src/service/addresses.ts';
import type { FoundDesign } from '../src/service/catalog.ts';
import type { RunOptions } from '../src/service/pool.ts';
import { HttpProblem } from '../src/service/problems.ts';
import type { Services } from '../src/service/services.ts';
import { negotiate, negotiateView, outputOf } from './negotiate.ts';
import { type Routes, sendJson } from './plugin.ts';
import { laneFor, sendStoredView } from './send-view.ts';

/** A view of stored designs is drawn once. */
function viewing(designs: readonly string[], format: Format): RunOptions {
  return { cache: true, quick: laneFor(format).quick && designs.every((json) => isQuick('view', json)) };
}

export async function sendReport(
  request: FastifyRequest,
  reply: FastifyReply,
  { id, json }: Pick<FoundDesign, 'id' | 'json'>,
  { config, pool }: Services,
  timeUnit?: string,
): Promise<FastifyReply> {
  const origin = { url: baseUrlOf(request), needsKey: config.apiKeys.length > 0 };
  const format = negotiateView(request, reply, PAGE_FORMATS);
  const body = await pool.run('report', { design: json, origin, format, timeUnit }, viewing([json], format));
  return sendStoredView(request, reply, { format, name: `report-${id}`, body });
}

/** The plot that each option applies to. */
const OPTION_OF = { scale: 'boundaries', measure: 'expected-size' } as const;

export function checkPlotOptions(name: PlotName, options: object): void {
  for (const [option, plot] of Object.entries(OPTION_OF)) {
    if (option in options && name !== plot) {
      throw invalid(`/${option}`, `${option} applies to ${plot}.svg, not to ${name}.svg. Leave it out.`);
    }
  }
}

export const viewRoutes: Routes = async (app, services) => {
  const { designs, pool } = services;
  const designsWith = async (id: string, others: readonly string[] = []): Promise<string[]> => {
    const found = [(await designs.get(id)).json];
    for (const [i, other] of others.entries()) {
      const design = await designs.get(other).catch((error: unknown) => {
        if (!(error instanceof HttpProblem) || error.status !== 404) throw error;
        throw new HttpProblem(
          'design-not-found',
          `No design has the id in entry ${i + 1} of with. Post it again to get its id.`,
        );
      });
      found.push(design.json);
    }
    return found;
  };

  app.get(
    '/designs/:id/report',
    {
      schema: {
        operationId: 'getReport',
        tags: ['Views'],
        summary: 'The report of a stored design',
        description:
          'Text for a protocol, assumptions, bounds, operating characteristics, plots and references.',
        params: IdPath,
        querystring: ReportQuery,
        response: { 200: viewAnswer('The report.', PAGE_FORMATS), ...problems },
      },
    },
    async (request, reply) =>
      sendReport(request, reply, await designs.get(request.params.id), services, request.query.timeUnit),
  );

  const plotRoute = (extension: PlotFormat, operationId: string, summary: string): void => {
    const formats = [extension, ...PLOT_FORMATS.filter((format) => format !== extension)];
    app.get(
      `/designs/:id/plots/:name.${extension}`,
      {
        schema: {
          operationId,
          tags: ['Views'],
          summary,
          description: 'Bounds, power, expected size or error spending, in the endpoint’s units.',
          params: PlotPath,
          querystring: PlotQuery,
          response: { 200: viewAnswer('The plot.', formats), ...problems },
        },
      },
      async (request, reply) => {
        const { id, name } = request.params;
        const { with: others, format = extension, timeUnit, ...options } = request.query;
        checkPlotOptions(name, options);
        const drawn = await designsWith(id, others);
        const task = { name, designs: drawn, options, format, timeUnit };
        const body = await pool.run('plot', task, viewing(drawn, format));
        return sendStoredView(request, reply, { format, name, body });
      },
    );
  };
  plotRoute('svg', 'getPlot', 'A plot of one stored design or of several');
  plotRoute('png', 'getPlotPicture', 'The same plot as a PNG picture');

  app.get(
    '/designs/:id/comparison',
    {
      schema: {
        operationId: 'compareDesigns',
        tags: ['Views'],
        summary: 'Stored designs side by side',
        description:
          'Maximum and expected size, power and bounds. The page and the Word file add overlaid plots.',
        params: IdPath,
        querystring: ComparisonQuery,
        response: { 200: inFormats(Comparison, COMPARISON_FORMATS), ...problems },
      },
    },
    async (request, reply) => {
      const compared = await designsWith(request.params.id, request.query.with);
      const format = negotiate(request, reply, COMPARISON_FORMATS);
      const options = viewing(compared, format);
      if (format === 'json') return sendJson(reply, await pool.run('comparison', compared, options));
      const body = await pool.run(
        'comparisonView',
        { designs: compared, ...outputOf(request, format) },
        options,
      );
      return sendStoredView(request, reply, { format, name: 'comparison', body });
    },
  );
};
