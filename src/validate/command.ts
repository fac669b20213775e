// trialbounds validate [URL] [--out FILE]: the reference cases against this copy or a running service.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readConfig, StartupError } from '../config.ts';
import { referenceCases } from './cases/index.ts';
import { type CaseResult, passed, runCase } from './compare.ts';
import { type Run, verdict, writeReport } from './report.ts';

const USAGE = 'Usage: trialbounds validate [URL] [--out FILE]. A service with keys needs one in API_KEY.';
const DEFAULT_REPORT = 'trialbounds-installation-check.md';
const REQUEST_LIMIT_MS = 60_000;

function readArguments(args: string[]): { url?: URL; out: string } {
  try {
    const options = { url: { type: 'string' }, out: { type: 'string' } } as const;
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const [address, ...extra] = [values.url, ...positionals].filter((given) => given !== undefined);
    if (extra.length > 0) throw new Error('Give one URL.');
    const url = address === undefined ? undefined : new URL(address);
    if (url && (!/^https?:$/.test(url.protocol) || url.username || url.password)) {
      throw new Error('The URL must start with http:// or https:// and hold no password.');
    }
    return { url, out: values.out ?? DEFAULT_REPORT };
  } catch (error) {
    throw new StartupError(`${error instanceof Error ? error.message : error}\n${USAGE}`);
  }
}

async function checkService(base: string, target: string, key?: string): Promise<Run> {
  const call = async (path: string, body?: object): Promise<unknown> => {
    const answer = await fetch(base + path, {
      method: body ? 'POST' : 'GET',
      headers: { accept: 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
      body: body && JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(REQUEST_LIMIT_MS),
    });
    if (answer.status === 401) throw new Error('401: the service needs a key. Set API_KEY.');
    if (!answer.ok) throw new Error(`${answer.status}: ${(await answer.text()).slice(0, 500)}`);
    return answer.json();
  };
  const health = await call('/health').catch((error: Error) => {
    throw new StartupError(`No trialbounds service answers at ${base}/health (${error.message}).`);
  });
  const results: CaseResult[] = [];
  for (const reference of referenceCases) results.push(await runCase(reference, call));
  return {
    target,
    serviceVersion: String((health as { version?: string }).version),
    date: new Date(),
    results,
  };
}

/** On loopback with a store of its own, so that the real store is not touched. */
async function checkThisCopy(): Promise<Run> {
  const { buildApp } = await import('../app.ts');
  const folder = mkdtempSync(join(tmpdir(), 'trialbounds-check-'));
  try {
    const app = await buildApp(
      readConfig({ DATABASE_URL: `sqlite:${join(folder, 'store.db')}`, LOG_LEVEL: 'silent' }),
    );
    const base = await app.listen({ host: '127.0.0.1', port: 0 });
    return await checkService(base, 'this installed copy').finally(() => app.close());
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function validate(args: string[]): Promise<void> {
  const { url, out } = readArguments(args);
  const base = url && url.origin + url.pathname.replace(/\/+$/, '');
  const key = process.env.API_KEY?.trim();
  if (key && !/^[!-~]+$/.test(key)) throw new StartupError('API_KEY must be printable ASCII without spaces.');
  const run = base ? await checkService(base, base, key) : await checkThisCopy();
  try {
    writeFileSync(out, writeReport(run));
  } catch (error) {
    throw new StartupError(
      `Cannot write the report to --out ${out}: ${error instanceof Error ? error.message : error}`,
    );
  }
  const failed = run.results.filter((result) => !passed(result));
  for (const { reference, failure } of failed)
    console.log(`FAIL ${reference.name}${failure ? `: ${JSON.stringify(failure)}` : ''}`);
  console.log(`${verdict(run.results)}. The report is in ${out}.`);
  if (failed.length > 0) process.exitCode = 1;
}
