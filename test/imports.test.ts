// Imports point one way, and the mathematics is pure. docs/architecture.md gives the reasons.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

/** A file may import its own layer and those below. */
const LAYERS = [
  ['bench/', 'scripts/', 'src/workbench/'],
  ['src/main.ts'],
  ['src/commands.ts'],
  ['src/validate/', 'src/commands/'],
  ['src/serve.ts'],
  ['src/app.ts'],
  ['routes/'],
  ['workers/'],
  ['src/service/'],
  ['src/config.ts', 'src/config/'],
  ['src/kinds/'],
  ['src/views/'],
  ['src/forecast/'],
  ['src/data/'],
  ['src/simulation/'],
  ['src/adaptive/'],
  ['src/multiplicity/'],
  ['src/exact/'],
  ['src/equivalence/'],
  ['src/multi-arm/'],
  ['src/delayed/'],
  ['src/optimal/'],
  ['src/analysis/'],
  ['src/design/'],
  ['src/endpoints/'],
  ['src/sequential/'],
  ['src/numerics/'],
  ['src/refusal.ts'],
  ['schemas/', 'src/version.ts'],
];

const layerOf = (file: string) =>
  LAYERS.findIndex((prefixes) => prefixes.some((prefix) => file.startsWith(prefix)));
const isPure = (file: string) => file.startsWith('src/') && layerOf(file) >= layerOf('src/forecast/');

const files = ['src', 'routes', 'schemas', 'workers', 'bench', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => join(folder, name)),
);

const IMPORT = /^(?:import|export) (type )?[^;=]*?from '([^']+)'|\bimport\('([^']+)'\)/gm;

const imports = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(IMPORT)].map(([, typeOnly, stated, loaded]) => {
    const name = stated ?? loaded;
    const local = name.startsWith('.');
    return {
      file,
      typeOnly,
      lazy: loaded !== undefined,
      local,
      target: local ? join(dirname(file), name) : name,
    };
  }),
);

const shown = (found) => found.map(({ file, target }) => `${file} → ${target}`);

test('every source file is in a layer', () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
});

test('imports point down', () => {
  // A pool is typed by the table of tasks that it runs.
  const taskTypes = ({ typeOnly, target }) => typeOnly && target.startsWith('workers/tasks');
  const upward = imports.filter(
    (one) => one.local && layerOf(one.target) < layerOf(one.file) && !taskTypes(one),
  );
  expect(shown(upward)).toEqual([]);
});

test('the workbench is a client of the API: it shares no code with the service', () => {
  const inside = (file: string) => file.startsWith('src/workbench/');
  const crossing = imports.filter(
    ({ file, target }) => inside(file) !== (inside(target) || /^preact/.test(target)),
  );
  expect(shown(crossing)).toEqual([]);
});

test('the mathematics takes only types from the schemas, and has no I/O, clock or unseeded chance', () => {
  const allowed = /^(src\/|@stdlib\/|pure-rand|fastest-levenshtein|node:buffer|node:zlib)/;
  const impure = imports.filter(
    ({ file, target, typeOnly }) => isPure(file) && !typeOnly && !allowed.test(target),
  );
  expect(shown(impure)).toEqual([]);
  const ambient = /Date\.now|new Date\(\)|performance\.now|Math\.random|\bprocess\.|\bconsole\./;
  expect(files.filter((file) => isPure(file) && ambient.test(readFileSync(file, 'utf8')))).toEqual([]);
});

test('no import leads back to its own file, not even one of types alone', () => {
  const cleared = new Set<string>();
  const circlesFrom = (file: string, path: string[]): string[] => {
    if (path.includes(file)) return [[...path.slice(path.indexOf(file)), file].join(' → ')];
    if (cleared.has(file)) return [];
    const circles = imports
      .filter((one) => one.local && one.file === file)
      .flatMap(({ target }) => circlesFrom(target, [...path, file]));
    cleared.add(file);
    return circles;
  };
  expect(files.flatMap((file) => circlesFrom(file, []))).toEqual([]);
});

test('the libraries for plots and files load only when a thread first needs them', () => {
  const loaded = new Set(['src/app.ts', 'workers/entry.ts']);
  for (const file of loaded) {
    for (const one of imports) if (one.file === file && !one.typeOnly && !one.lazy) loaded.add(one.target);
  }
  expect(loaded).toContain('src/kinds/table.ts');
  expect([...loaded].filter((name) => /^(@observablehq|linkedom|@resvg|fflate)/.test(name))).toEqual([]);
});
