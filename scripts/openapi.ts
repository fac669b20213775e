// Writes the OpenAPI document and the Postman collection to openapi/, or to the folder after --out.
// With --check it fails if the files there are stale.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildApp } from '../src/app.ts';
import { readConfig } from '../src/config.ts';
import type { ApiDocument } from './openapi/document.ts';
import { postmanCollection } from './openapi/postman.ts';

const { check, out } = parseArgs({
  options: { check: { type: 'boolean' }, out: { type: 'string', default: 'openapi' } },
}).values;

const app = await buildApp(
  readConfig({ DATABASE_URL: 'sqlite::memory:', LOG_LEVEL: 'silent', THREADS: '1' }),
);
await app.ready();
const document: ApiDocument = JSON.parse(JSON.stringify(app.swagger()));
await app.close();

const files = {
  'openapi.json': document,
  'trialbounds.postman_collection.json': postmanCollection(document),
};
for (const [name, content] of Object.entries(files)) {
  const [file, current] = [join(out, name), `${JSON.stringify(content, null, 2)}\n`];
  if (!check) writeFileSync(file, current);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== current) {
    console.error(`${file} is stale. Run: npm run openapi`);
    process.exitCode = 1;
  }
}
