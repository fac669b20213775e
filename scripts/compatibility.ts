// compatibility.js BASELINE CURRENT fails if the second OpenAPI document breaks callers of the first.
import { readFileSync } from 'node:fs';
import { breakingChanges } from './openapi/breaking.ts';

const [baseline = 'openapi/baseline.json', current = 'openapi/openapi.json'] = process.argv.slice(2);
const [before, after] = [baseline, current].map((file) => JSON.parse(readFileSync(file, 'utf8')));
const changes = breakingChanges(before, after);

for (const change of changes) console.error(change);
console.log(`${changes.length} breaking changes against ${baseline}`);
process.exitCode = changes.length > 0 ? 1 : 0;
