// Sending what a worker has rendered.
import { hash } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { MEDIA_TYPES, type ViewFormat } from '../schemas/views/formats.ts';
import { CONTENT_POLICY } from '../src/views/render/style.ts';

/** Sets the ETag, and says whether a GET already holds it. */
export function alreadyHeld(request: FastifyRequest, reply: FastifyReply, tag: string): boolean {
  const etag = `"${tag}"`;
  reply.header('etag', etag);
  const held = request.headers['if-none-match'];
  return request.method !== 'POST' && held !== undefined && (held.trim() === '*' || held.includes(etag));
}

export interface View {
  format: ViewFormat;
  /** The file name to save it under, without an extension. Never a user's text. */
  name: string;
  body: string;
}

const EXTENSIONS: Record<ViewFormat, string> = {
  text: 'txt',
  csv: 'csv',
  csv2: 'csv',
  html: 'html',
  svg: 'svg',
};

export function sendView(reply: FastifyReply, { format, name, body }: View): FastifyReply {
  return reply
    .type(`${MEDIA_TYPES[format]}; charset=utf-8`)
    .header('content-disposition', `inline; filename="${name}.${EXTENSIONS[format]}"`)
    .header('content-security-policy', `${CONTENT_POLICY}; frame-ancestors 'self'`)
    .send(body);
}

/** For a view of stored designs. The tag is of the bytes, since a release may draw the same design anew. */
export function sendStoredView(request: FastifyRequest, reply: FastifyReply, view: View): FastifyReply {
  const held = alreadyHeld(request, reply, hash('sha256', view.body).slice(0, 32));
  return held ? reply.code(304).send() : sendView(reply, view);
}
