import { problems } from '../../schemas/common.ts';
import {
  SWEEP_ROWS,
  SweepQuery,
  type SweepRequest,
  sweepRequestSchemas,
  sweepSchema,
} from '../../schemas/finding/sweep.ts';
import { ALL_FORMATS, inFormats } from '../../schemas/views/formats.ts';
import { KINDS } from '../../src/kinds/table.ts';
import { invalid } from '../../src/refusal.ts';
import { checkedSweep } from '../../src/service/sweep/check.ts';
import { designsNamedIn } from '../../src/service/sweep/references.ts';
import { runSweep } from '../../src/service/sweep/run.ts';
import { received } from '../../src/service/validation/wording.ts';
import { negotiate } from '../negotiate.ts';
import type { Routes } from '../plugin.ts';
import { sendView } from '../send-view.ts';
import { readBodyAs } from './read-as.ts';

function checkAxes({ vary }: SweepRequest, { x, y }: SweepQuery, format: string): void {
  const given = x === undefined ? y && 'y' : 'x';
  if (given && !['svg', 'png', 'html', 'docx'].includes(format))
    throw invalid(
      `/${given}`,
      `${given} chooses an axis of the plot. Set format to svg, png, html or docx, or leave it out.`,
    );
  if (x !== undefined && !Object.hasOwn(vary, x))
    throw invalid(
      '/x',
      `x is ${received(x)}, but it must be a varied field: ${Object.keys(vary).join(', ')}.`,
    );
}

/** Each piece is encoded where it stands, so the answer is never one long string. */
function rowsJson(pieces: readonly string[]): Buffer {
  const parts = ['{"rows":[', ...pieces.flatMap((piece, i) => (i === 0 ? [piece] : [',', piece])), ']}'];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

export const sweepRoutes: Routes = async (app, { pool, config, store }) => {
  const { documented, outer } = sweepRequestSchemas(KINDS);
  app.post<{ Body: SweepRequest; Querystring: SweepQuery }>(
    '/designs/sweep',
    {
      schema: {
        operationId: 'sweepDesigns',
        tags: ['Designs'],
        summary: 'Try a design over many values of its fields',
        description: `One row for each combination, up to ${SWEEP_ROWS}. A combination that has no design has an error in its row. Nothing is kept.`,
        querystring: SweepQuery,
        body: documented,
        response: { 200: inFormats(sweepSchema(KINDS), ALL_FORMATS), ...problems },
      },
      config: { needs: [] },
      validatorCompiler: readBodyAs(outer),
    },
    async (request, reply) => {
      const sweep = checkedSweep(request.body);
      const format = negotiate(request, reply, ALL_FORMATS);
      checkAxes(sweep, request.query, format);
      const pieces = await runSweep(pool, sweep, {
        threads: config.threads,
        brief: format !== 'json',
        named: await designsNamedIn(sweep, store),
      });
      if (format === 'json') return reply.type('application/json; charset=utf-8').send(rowsJson(pieces));
      const { x, y, timeUnit } = request.query;
      const body = await pool.run('sweepView', {
        request: sweep,
        rows: `[${pieces}]`,
        format,
        axes: { x, y, timeUnit },
      });
      return sendView(reply, { format, name: 'sweep', body });
    },
  );
};
