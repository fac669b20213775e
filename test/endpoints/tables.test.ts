// What depends on the type of an endpoint lies in five tables, and the compiler keeps each of them whole.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { EndpointSpec } from '../../schemas/design/endpoints.ts';

const TABLES = [
  'src/analysis/endpoints/index.ts',
  'src/data/endpoints/index.ts',
  'src/endpoints/index.ts',
  'src/simulation/endpoints/index.ts',
  'src/views/endpoints/index.ts',
];

/** `entryFor`, through which every table is read. */
const LOOKUP = 'src/endpoints/table.ts';

const variants = EndpointSpec.anyOf.map(({ properties }) => properties);
const TYPE = `'(?:${variants.flatMap(({ type }) => type.enum).join('|')})'`;
const FIELD = `'(?:${variants.flatMap(Object.keys).join('|')})'`;
const SPEC = String.raw`\b\w*(?:[sS]pec|[eE]ndpoint)`;

const CHECKS = [
  // A comparison with the name of a type, or a list of such names.
  String.raw`(?:[=!]==?|\bcase) ${TYPE}|${TYPE} [=!]==?|${TYPE}\]\)?\.(?:includes|has)\(`,
  // A table or a switch of one's own.
  String.raw`\[[\w.?]*[eE]ndpoint\??\.type\]|switch \([\w.?]*[eE]ndpoint\??\.type\)`,
  String.raw`\bPerEndpoint<|\bEndpointType\b|EndpointSpec\['type'\]`,
  // The type told by a field that only some have.
  String.raw`${FIELD} in [\w.]*${SPEC}\b`,
].map((pattern) => new RegExp(pattern));

/** A choice of fractionBy, and a plot, share their names with types. */
const HOMONYMS = /fractionBy\)? === 'count'|\bname === 'survival'/g;

const checksType = (line: string) => CHECKS.some((check) => check.test(line.replace(HOMONYMS, '')));

test('a check of the type is recognised, and making or naming an endpoint is not one', () => {
  const checks = [
    "if (spec.type !== 'survival') return spec;",
    "type === 'canonical' ? 1 : 2",
    "case 'binary':",
    "['normal', 'binary'].includes(spec.type)",
    'FIELDS[design.spec.endpoint.type]',
    "const FIELDS: Record<EndpointSpec['type'], string[]> = {",
    "'test' in spec ? spec.test : 'z'",
  ];
  expect(checks.filter((line) => !checksType(line))).toEqual([]);
  const others = ["endpointOf({ type: 'canonical', theta: 1 })", "criterion.type === 'normal-prior'"];
  expect(others.filter(checksType)).toEqual([]);
});

test('only the tables check the type of an endpoint', () => {
  const found = ['src', 'routes', 'workers']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => file.endsWith('.ts') && file !== LOOKUP && !TABLES.includes(file))
    .flatMap((file) =>
      readFileSync(file, 'utf8')
        .split('\n')
        .flatMap((line, i) => (checksType(line) ? [`${file}:${i + 1}: ${line.trim()}`] : [])),
    );
  expect(found).toEqual([]);
});

test('with one more endpoint in the schema, the compiler names the tables and no other file', () => {
  const copy = mkdtempSync(join(tmpdir(), 'trialbounds-endpoint-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  const { include } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
  for (const path of [...include, 'tsconfig.json', 'package.json']) {
    cpSync(path, join(copy, path), { recursive: true });
  }
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));

  // It shares no field with the others, so code that counts on one is named too.
  const schema = join(copy, 'schemas/design/endpoints.ts');
  const variant = "input('A trial endpoint.', { type: choice('Its kind.', ['trial']) })";
  const source = readFileSync(schema, 'utf8');
  writeFileSync(schema, source.replace(/(export const EndpointSpec = either\([^[]*\[)/, `$1${variant}, `));

  const tsc = resolve('node_modules/.bin/tsc');
  const { stdout } = spawnSync(tsc, ['--noEmit', '--pretty', 'false'], { cwd: copy, encoding: 'utf8' });
  const named = new Set([...stdout.matchAll(/^(\S+)\(\d+,\d+\): error/gm)].map(([, file]) => file));
  expect([...named].sort()).toEqual(TABLES);
}, 120_000);
