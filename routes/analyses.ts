import { Analysis } from '../schemas/analysis/analysis.ts';
import { AnalysisRequest } from '../schemas/analysis/analysis-request.ts';
import { type RowQuery, rowQueryFields, SubjectRows } from '../schemas/analysis/row-query.ts';
import { IdPath, problems } from '../schemas/common.ts';
import { input } from '../schemas/fields.ts';
import { ALL_FORMATS, formatField, inFormats } from '../schemas/views/formats.ts';
import { invalid } from '../src/refusal.ts';
import { TABLE_BODY_BYTES } from '../src/service/limits.ts';
import type { Routes } from './plugin.ts';
import { sendAnalysis } from './send-outcomes.ts';

const AnalysisQuery = input('All but format are for subject rows sent as text/csv.', {
  ...rowQueryFields,
  format: formatField(ALL_FORMATS),
});

/** `?final=true` beside a JSON body must not be dropped silently. */
function checkNoParameters(query: RowQuery): void {
  const [name] = Object.keys(query);
  if (name === undefined) return;
  throw invalid(
    `/${name}`,
    `The query parameter ${name} is for subject rows, sent with Content-Type: text/csv. With JSON, everything goes in the body.`,
  );
}

export const analysisRoutes: Routes = async (app, { designs, pool }) => {
  app.post(
    '/designs/:id/analyses',
    {
      config: { acceptsCsv: true },
      bodyLimit: TABLE_BODY_BYTES,
      schema: {
        operationId: 'analyse',
        tags: ['Monitoring'],
        summary: 'The decision at a look, and inference on a stop',
        description:
          'Send every look so far as JSON, or subject rows as text/csv with the query parameters. Nothing is stored, cached or logged.',
        params: IdPath,
        querystring: AnalysisQuery,
        body: {
          content: { 'application/json': { schema: AnalysisRequest }, 'text/csv': { schema: SubjectRows } },
        },
        response: { 200: inFormats(Analysis, ALL_FORMATS), ...problems },
      },
    },
    async (request, reply) => {
      const { json: design } = await designs.get(request.params.id);
      const { format: _, ...query } = request.query;
      const { body } = request;
      if (!Buffer.isBuffer(body)) checkNoParameters(query);
      const answer = Buffer.isBuffer(body)
        ? await pool.run('rowAnalysis', { design, bytes: body, query })
        : await pool.run('analysis', { design, request: body as AnalysisRequest });
      return sendAnalysis(request, reply, pool, { design, answer });
    },
  );
};
