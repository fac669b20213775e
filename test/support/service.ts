// The real application for a test file: the real pool, and a real store in a temporary folder.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import supertest from 'supertest';
import { afterAll, beforeAll, expect } from 'vitest';
import { ERROR_CODES } from '../../schemas/error-codes.ts';
import { buildApp } from '../../src/app.ts';
import { readConfig } from '../../src/config.ts';

export const WORKER_FILE = new URL('../../dist/workers/entry.js', import.meta.url).href;

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), 'trialbounds-test-'));

export async function startService(env = {}, workerFile = WORKER_FILE) {
  const folder = temporaryFolder();
  const lines: string[] = [];
  const config = readConfig({
    DATABASE_URL: `sqlite:${folder}/store.db`,
    LOG_LEVEL: 'trace',
    THREADS: '1',
    ...env,
  });
  const app = await buildApp(config, { workerFile, logStream: { write: (line) => lines.push(line) } });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const http = supertest(url);
  const post = (path: string, body: unknown) => http.post(path).send(body);

  /** The body of an answer that must succeed. */
  const ok = async (path: string, body: unknown) => {
    const answer = await post(path, body);
    expect(answer.status, answer.text).toBeLessThan(300);
    return answer.body;
  };

  /** Where and why an answer was refused, which it must be with `status`. */
  const refused = async (path: string, body: unknown, status: number) => {
    const answer = await post(path, body);
    expect(answer.status, answer.text).toBe(status);
    expect(answer.type).toBe('application/problem+json');
    const [{ pointer, detail, code }] = answer.body.errors;
    expect([answer.body.code, ERROR_CODES[code][0]]).toEqual([code, status]);
    return { pointer, detail };
  };

  const stop = async () => {
    await app.close();
    rmSync(folder, { recursive: true, force: true });
  };
  const design = (body: unknown) => ok('/designs', body);
  return { app, url, folder, http, post, ok, refused, design, stop, log: () => lines.join('') };
}

/** One service for a whole test file, usable once the tests run. */
export function useService(env = {}, workerFile = WORKER_FILE) {
  const service = {} as Awaited<ReturnType<typeof startService>>;
  beforeAll(async () => {
    Object.assign(service, await startService(env, workerFile));
  });
  afterAll(() => service.stop());
  return service;
}
