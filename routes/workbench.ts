// The files of the workbench. They hold no data, so they need no key: the page asks for one when the API does.
import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { STYLE_HASH } from '../src/views/render/style.ts';
import type { Routes } from './plugin.ts';
import { alreadyHeld } from './send-view.ts';

/** A report in a frame inherits this policy, so the reports' own style sheet is let in by its hash. */
const POLICY = `default-src 'none'; script-src 'self'; style-src 'self' ${STYLE_HASH}; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

const TYPES = { 'workbench.js': 'text/javascript', 'workbench.css': 'text/css', 'icon.svg': 'image/svg+xml' };

const schema = { hide: true, security: [] };

const files = new Map<string, string>();

/** Read on first use. */
async function built(name: string): Promise<string> {
  const text =
    files.get(name) ?? (await readFile(createRequire(import.meta.url).resolve(`#workbench/${name}`), 'utf8'));
  files.set(name, text);
  return text;
}

function sendFile(request: FastifyRequest, reply: FastifyReply, type: string, text: string): FastifyReply {
  reply.headers({
    'cache-control': 'no-cache',
    'content-security-policy': POLICY,
    'referrer-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
  });
  if (alreadyHeld(request, reply, hash('sha256', text).slice(0, 32))) return reply.code(304).send();
  return reply.type(`${type}; charset=utf-8`).send(text);
}

export const workbenchRoutes: Routes = async (app) => {
  app.get('/app', { schema }, async (request, reply) => {
    const page = await built('index.html');
    // Its links are relative, so that they hold behind a proxy that adds a prefix.
    const inFolder = request.url.split('?')[0].endsWith('/');
    return sendFile(request, reply, 'text/html', inFolder ? page.replaceAll('"app/', '"') : page);
  });
  for (const [name, type] of Object.entries(TYPES))
    app.get(`/app/${name}`, { schema }, async (request, reply) =>
      sendFile(request, reply, type, await built(name)),
    );
};
