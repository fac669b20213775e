// The program as an operator meets it.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch } from './support/program.ts';

test.each([
  [{ PORT: 'eighty' }, 'PORT is "eighty"'],
  [{ PORT: '70000' }, '65535'],
  [{ LOG_LEVEL: 'loud' }, 'LOG_LEVEL is "loud"'],
  [{ THREADS: '0' }, 'THREADS'],
  [{ API_KEYS: ',' }, 'API_KEYS'],
  [{ CORS_ORIGINS: 'apps.example.com' }, 'CORS_ORIGINS'],
  [{ DATABASE_URL: 'mysql:trials' }, 'DATABASE_URL'],
  [{ HOST: '0.0.0.0' }, 'ALLOW_OPEN_ACCESS'],
])('%j stops start-up with a message and no stack', async (env, words) => {
  const { code, output } = await launch([], env).ended;
  expect(code).toBe(1);
  expect(output).toContain(words);
  expect(output).not.toContain('    at ');
});

test('it serves with no set-up, refuses a taken port, and on SIGTERM finishes the request under way', async () => {
  const program = launch([]);
  const url = await program.listening();
  expect(existsSync(join(program.folder, 'data/trialbounds.db'))).toBe(true);
  const second = await launch([], { PORT: new URL(url).port }).ended;
  expect([second.code, second.output]).toEqual([1, expect.stringContaining('Cannot listen')]);

  const underWay = request(`${url}/designs`, { method: 'POST', headers: { expect: '100-continue' } });
  await once(underWay, 'continue');
  program.child.kill('SIGTERM');
  await program.printed(/draining/);
  const [answer] = await once(underWay.end('{"looks": 5}'), 'response');
  expect(answer.resume().statusCode).toBe(201);
  expect((await program.ended).code).toBe(0);
});

test('--version is the package’s, and an unknown command lists the known ones', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect((await launch(['--version']).ended).output.trim()).toBe(version);
  expect(await launch(['server']).ended).toEqual({ code: 1, output: expect.stringContaining('validate') });
});
