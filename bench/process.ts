// Servers for the HTTP benchmarks, each a process of its own on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export interface Server {
  url: string;
  /** Resident megabytes now, and at their peak. Linux only. */
  memory(): { now: number; peak: number };
}

/** The exit status by which a server says that its software is not installed. */
export const NOT_INSTALLED = 3;

const START_POLLS = 600;

export const SERVICE = [process.execPath, fileURLToPath(new URL('../src/main.js', import.meta.url))];

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function memoryOf(pid: number | undefined): ReturnType<Server['memory']> {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const megabytes = (name: string): number => Number(status.match(`${name}:\\s+(\\d+)`)?.[1]) / 1024;
  return { now: megabytes('VmRSS'), peak: megabytes('VmHWM') };
}

/** Runs `command` in an empty folder, with its log in a file, for as long as `use` takes. Undefined if not installed. */
export async function withServer<Result>(
  [program, ...args]: readonly string[],
  settings: Record<string, string>,
  use: (server: Server) => Promise<Result>,
): Promise<Result | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'trialbounds-bench-'));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const { PATH, HOME } = process.env;
  const log = openSync(join(folder, 'log'), 'w');
  const child = spawn(program, args, {
    cwd: folder,
    env: { PATH, HOME, PORT: String(port), ...settings },
    stdio: ['ignore', log, log],
  });
  const ended = once(child, 'close').catch(() => undefined);
  try {
    for (let poll = 0; poll < START_POLLS && child.exitCode === null; poll++) {
      const answer = await fetch(`${url}/health`).catch(() => sleep(100));
      if (answer) return await use({ url, memory: () => memoryOf(child.pid) });
    }
    if (child.pid === undefined || child.exitCode === NOT_INSTALLED) return undefined;
    throw new Error(`${program} did not start: ${readFileSync(join(folder, 'log'), 'utf8')}`);
  } finally {
    child.kill('SIGKILL');
    await ended;
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The service with its default settings, but for these. */
export async function withService<Result>(
  settings: Record<string, string>,
  use: (server: Server) => Promise<Result>,
  command: readonly string[] = SERVICE,
): Promise<Result> {
  const result = await withServer(command, settings, use);
  if (result === undefined) throw new Error(`${command[0]} is not installed.`);
  return result;
}

export function megabytes(value: number): string {
  return `${Math.round(value)} MB`;
}
