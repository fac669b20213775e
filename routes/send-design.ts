import type { FastifyReply, FastifyRequest } from 'fastify';
import { TABLE_FORMATS } from '../schemas/views/formats.ts';
import { addressOf } from '../src/service/addresses.ts';
import type { FoundDesign, Source } from '../src/service/catalog.ts';
import type { Preview } from '../src/service/finding/previews.ts';
import type { ComputePool } from '../src/service/pool.ts';
import type { AnalysisSources } from '../workers/tasks/views.ts';
import { negotiate, outputOf } from './negotiate.ts';
import { sendJson } from './plugin.ts';
import { alreadyHeld, laneFor, sendStoredView, sendView } from './send-view.ts';

/** RFC 9211. */
const CACHE_STATUS: Record<Source, string> = {
  memory: 'trialbounds; hit; detail=memory',
  store: 'trialbounds; hit; detail=store',
  computed: 'trialbounds; fwd=miss; stored',
  collapsed: 'trialbounds; fwd=miss; collapsed',
};

/**
 * Answers with a stored design of any kind: 201 if this request made it. The route's schema has
 * `querystring: TableQuery`, and `inFormats` around its answers.
 */
export function sendDesign(
  request: FastifyRequest,
  reply: FastifyReply,
  { id, json, source }: FoundDesign,
  pool: ComputePool,
): FastifyReply | Promise<FastifyReply> {
  reply.code(source === 'computed' ? 201 : 200).header('cache-status', CACHE_STATUS[source]);
  if (request.method === 'POST') reply.header('location', addressOf(request, `/designs/${id}`));
  const format = negotiate(request, reply, TABLE_FORMATS);
  if (format === 'json')
    return alreadyHeld(request, reply, id) ? reply.code(304).send() : sendJson(reply, json);
  return pool
    .run('designTable', { design: json, ...outputOf(request, format) }, laneFor(format))
    .then((body) => sendStoredView(request, reply, { format, name: `design-${id}`, body }));
}

/** The same for a design that is not stored, and so has no address. */
export async function sendPreview(
  request: FastifyRequest,
  reply: FastifyReply,
  { id, json }: Preview,
  pool: ComputePool,
): Promise<FastifyReply> {
  const format = negotiate(request, reply, TABLE_FORMATS);
  if (format === 'json') return sendJson(reply, json);
  const body = await pool.run('designTable', { design: json, ...outputOf(request, format) }, laneFor(format));
  return sendView(reply, { format, name: `design-${id}`, body });
}

/** Answers with the bounds of a running trial or with operating characteristics, for a design of any kind. */
export async function sendBlinded(
  request: FastifyRequest,
  reply: FastifyReply,
  pool: ComputePool,
  name: 'boundaries' | 'characteristics',
  sources: AnalysisSources,
): Promise<FastifyReply> {
  const format = negotiate(request, reply, TABLE_FORMATS);
  if (format === 'json') return sendJson(reply, sources.answer);
  const body = await pool.run(`${name}Table`, { ...sources, ...outputOf(request, format) }, laneFor(format));
  return sendView(reply, { format, name, body });
}
