// The manual: the README and docs/, which the build has turned into HTML.
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { HttpProblem } from '../src/service/problems.ts';
import { endsInSlash, OPEN_FILE, sendBuiltFile } from './built-files.ts';
import type { Routes } from './plugin.ts';

const policy =
  "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The name is looked up in the folder's listing and never used as a path, so no other file can be read. */
async function sendPage(request: FastifyRequest, reply: FastifyReply, asked: string): Promise<FastifyReply> {
  const folder = dirname(createRequire(import.meta.url).resolve('#manual/index.html'));
  const page = `${asked.replace(/\.md$/, '')}.html`;
  const name = (await readdir(folder)).find((file) => file === asked || file === page);
  if (!name)
    throw new HttpProblem('route-not-found', 'The manual has no such page. /manual/ lists its pages.');
  return sendBuiltFile(request, reply, { name, policy, body: await readFile(join(folder, name)) });
}

/** Links and redirects are relative, so that they hold behind a proxy that adds a prefix. */
export const manualRoutes: Routes = async (app) => {
  app.get('/manual', { schema: OPEN_FILE }, async (request, reply) =>
    endsInSlash(request) ? sendPage(request, reply, 'index') : reply.redirect('manual/'),
  );
  app.get<{ Params: { name: string } }>('/manual/:name', { schema: OPEN_FILE }, async (request, reply) => {
    const { name } = request.params;
    return endsInSlash(request)
      ? reply.redirect(`../${encodeURIComponent(name)}`)
      : sendPage(request, reply, name);
  });
};
