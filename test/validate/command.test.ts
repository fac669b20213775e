import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { compareFigures } from '../../src/validate/compare.ts';
import { launch } from '../support/program.ts';
import { useService } from '../support/service.ts';

const keyed = useService({ API_KEYS: 'check-key' });

async function check(args: string[], env = {}) {
  const { ended, folder } = launch(['validate', ...args, '--out', 'report.md'], env);
  const run = await ended;
  const path = join(folder, 'report.md');
  return { ...run, folder, report: existsSync(path) ? readFileSync(path, 'utf8') : '' };
}

test('checks the installed copy without touching its store, and reports each figure', async () => {
  const { code, report, folder } = await check([]);
  expect(code).toBe(0);
  expect(report).toContain('Result: **PASS');
  expect(report).toContain('| Figure | Expected | Obtained | Tolerance | Result |');
  expect(report).toContain('Source: Robertson');
  expect(existsSync(join(folder, 'data'))).toBe(false);
});

test('checks a URL with a key, which stays out of the report', async () => {
  const { code, report } = await check([keyed.url], { API_KEY: 'check-key' });
  expect(code).toBe(0);
  expect(report).not.toContain('check-key');
  expect((await check([keyed.url])).output).toContain('Set API_KEY');
});

test('fails a service that answers wrongly, and keeps its text as text', async () => {
  const wrong = createServer((_, reply) => reply.end('{"id":"a","version":"<b>|","inflationFactor":7}'));
  await new Promise((listening) => wrong.listen(0, '127.0.0.1', listening));
  onTestFinished(() => wrong.close());
  const { code, report } = await check([`http://127.0.0.1:${wrong.address().port}`]);
  expect(code).toBe(1);
  expect(report).toContain('FAIL: 0 of');
  expect(report).toContain('version \\<b\\>\\|');
});

test('a figure passes within half a unit of its last digit, and no further', () => {
  const passes = (value, printed) => compareFigures({ z: value }, 'z', printed)[0].passed;
  expect([1.964, 1.966, null, undefined].map((z) => passes(z, '1.96'))).toEqual([true, false, false, false]);
  expect([null, 0, undefined].map((z) => passes(z, 'none'))).toEqual([true, false, false]);
});
