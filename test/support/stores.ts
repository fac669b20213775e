// Empty stores for a test. PostgreSQL takes part when .ci/postgres has started a server.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { openStore } from '../../src/service/store/open.ts';

export const POSTGRES_URL = process.env.TEST_POSTGRES_URL;

export const DIALECTS = POSTGRES_URL ? ['sqlite', 'postgres'] : ['sqlite'];

/** A folder that goes when the test ends. */
export function testFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trialbounds-store-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function newStoreUrl(dialect = 'sqlite', options = '') {
  if (dialect === 'sqlite') return `sqlite:${testFolder()}/store.db`;
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const admin = new pg.Client(POSTGRES_URL);
  await admin.connect();
  await admin.query(`CREATE DATABASE ${name} ${options}`).finally(() => admin.end());
  return new URL(name, POSTGRES_URL).href;
}

export async function testStore(url: string) {
  const store = await openStore(url);
  onTestFinished(() => store.close());
  return store;
}
