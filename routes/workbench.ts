// The files of the workbench. They hold no data, so they need no key: the page asks for one when the API does.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { STYLE_HASH } from '../src/views/render/style.ts';
import { endsInSlash, OPEN_FILE, sendBuiltFile } from './built-files.ts';
import type { Routes } from './plugin.ts';

/** A report in a frame inherits this policy, so the reports' own style sheet is let in by its hash. */
const POLICY = `default-src 'none'; script-src 'self'; style-src 'self' ${STYLE_HASH}; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

const files = new Map<string, string>();

/** Read on first use. */
async function built(name: string): Promise<string> {
  const text =
    files.get(name) ?? (await readFile(createRequire(import.meta.url).resolve(`#workbench/${name}`), 'utf8'));
  files.set(name, text);
  return text;
}

export const workbenchRoutes: Routes = async (app) => {
  app.get('/app', { schema: OPEN_FILE }, async (request, reply) => {
    const page = await built('index.html');
    // Its links are relative, so that they hold behind a proxy that adds a prefix.
    const body = endsInSlash(request) ? page.replaceAll('"app/', '"') : page;
    return sendBuiltFile(request, reply, { name: 'index.html', body, policy: POLICY });
  });
  for (const name of ['workbench.js', 'workbench.css', 'icon.svg'])
    app.get(`/app/${name}`, { schema: OPEN_FILE }, async (request, reply) =>
      sendBuiltFile(request, reply, { name, body: await built(name), policy: POLICY }),
    );
};
