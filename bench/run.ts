// npm run bench [-- SUITE ...]. Each suite is a file here that exports `run`.
import { cpus } from 'node:os';
import { missed, printRows, type Row } from './measure.ts';

const SUITES = [
  'designs',
  'views',
  'finding',
  'analyses',
  'files',
  'multi-arm',
  'optimal',
  'exact',
  'forecast',
  'adaptive',
  'http',
  'isolation',
  'soak',
  'limits',
  'delayed',
  'jobs',
  'simulations',
  'survival',
];

const named = process.argv.slice(2);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of named.length > 0 ? named : SUITES) {
  const suite: { run(): Promise<Row[]> | Row[] } = await import(`./${name}.js`);
  const rows = await suite.run();
  printRows(name, rows);
  if (rows.some(missed)) process.exitCode = 1;
}
