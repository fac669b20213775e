// Sending what a worker has rendered.
import { hash } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { BINARY_FORMATS, type Format, MEDIA_TYPES, type ViewFormat } from '../schemas/views/formats.ts';
import type { RunOptions } from '../src/service/pool.ts';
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
  /** In base64 if the format is binary. */
  body: string;
}

/** Those that are not the format's own name. */
const EXTENSIONS: Partial<Record<ViewFormat, string>> = { text: 'txt', csv2: 'csv', markdown: 'md' };

/** A picture takes a tenth of a second, which the bounds of a running trial must not wait for. */
export function laneFor(format: Format): RunOptions {
  return { quick: format !== 'png' && format !== 'docx' };
}

export function sendView(reply: FastifyReply, { format, name, body }: View): FastifyReply {
  const binary = BINARY_FORMATS.includes(format);
  const disposition = binary && format !== 'png' ? 'attachment' : 'inline';
  return reply
    .type(binary ? MEDIA_TYPES[format] : `${MEDIA_TYPES[format]}; charset=utf-8`)
    .header('content-disposition', `${disposition}; filename="${name}.${EXTENSIONS[format] ?? format}"`)
    .header('content-security-policy', `${CONTENT_POLICY}; frame-ancestors 'self'`)
    .send(binary ? Buffer.from(body, 'base64') : body);
}

/** For a view of stored designs. The tag is of the bytes, since a release may draw the same design anew. */
export function sendStoredView(request: FastifyRequest, reply: FastifyReply, view: View): FastifyReply {
  const held = alreadyHeld(request, reply, hash('sha256', view.body).slice(0, 32));
  return held ? reply.code(304).send() : sendView(reply, view);
}
