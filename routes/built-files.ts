// Sending a file that the build made: a part of the workbench or of the manual.
import { hash } from 'node:crypto';
import { extname } from 'node:path';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { alreadyHeld } from './send-view.ts';

/** Such files hold no data, so they need no key. */
export const OPEN_FILE = { hide: true, security: [] };

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml; charset=utf-8',
  '.png': 'image/png',
};

export interface BuiltFile {
  name: string;
  body: string | Buffer;
  /** Its content security policy. */
  policy: string;
}

export function sendBuiltFile(request: FastifyRequest, reply: FastifyReply, file: BuiltFile): FastifyReply {
  reply.headers({
    'cache-control': 'no-cache',
    'content-security-policy': file.policy,
    'referrer-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
  });
  if (alreadyHeld(request, reply, hash('sha256', file.body).slice(0, 32))) return reply.code(304).send();
  return reply.type(TYPES[extname(file.name)]).send(file.body);
}

export const endsInSlash = (request: FastifyRequest): boolean => request.url.split('?')[0].endsWith('/');
