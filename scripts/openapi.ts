// Writes openapi/openapi.json, or with --check fails if the committed file is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { buildApp } from '../src/app.ts';
import { readConfig } from '../src/config.ts';

const FILE = 'openapi/openapi.json';

const app = await buildApp(
  readConfig({ DATABASE_URL: 'sqlite::memory:', LOG_LEVEL: 'silent', THREADS: '1' }),
);
await app.ready();
const current = `${JSON.stringify(app.swagger(), null, 2)}\n`;
await app.close();

if (!process.argv.includes('--check')) writeFileSync(FILE, current);
else if (readFileSync(FILE, 'utf8') !== current) {
  console.error(`${FILE} is stale. Run: npm run openapi`);
  process.exit(1);
}
