import type { FastifyReply, FastifyRequest } from 'fastify';
import type { FoundDesign, Source } from '../src/service/catalog.ts';
import { sendJson } from './plugin.ts';

/** RFC 9211. */
const CACHE_STATUS: Record<Source, string> = {
  memory: 'trialbounds; hit; detail=memory',
  store: 'trialbounds; hit; detail=store',
  computed: 'trialbounds; fwd=miss; stored',
  collapsed: 'trialbounds; fwd=miss; collapsed',
};

function alreadyHeld(request: FastifyRequest, etag: string): boolean {
  const held = request.headers['if-none-match'];
  return request.method !== 'POST' && held !== undefined && (held.trim() === '*' || held.includes(etag));
}

/** Answers with a stored design of any kind: 201 if this request made it. */
export function sendDesign(
  request: FastifyRequest,
  reply: FastifyReply,
  { id, json, source }: FoundDesign,
): FastifyReply {
  const etag = `"${id}"`;
  reply.header('etag', etag).header('cache-status', CACHE_STATUS[source]);
  if (request.method === 'POST') reply.header('location', `/designs/${id}`);
  if (alreadyHeld(request, etag)) return reply.code(304).send();
  return sendJson(reply.code(source === 'computed' ? 201 : 200), json);
}
