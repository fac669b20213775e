// Another program that listens on loopback for the length of a test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { testFolder } from './stores.ts';

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/**
 * Gives the port. `command` runs in a new folder that holds `files(port)`. It must write the file `pid`, which
 * nginx and PgBouncer do only once the port is theirs.
 */
export async function startDaemon(command: string[], files: (port: number) => Record<string, string>) {
  const [folder, port] = [testFolder(), await freePort()];
  // Started by root, they go on as nobody.
  chmodSync(folder, 0o1777);
  for (const [name, text] of Object.entries(files(port))) writeFileSync(`${folder}/${name}`, text);
  const child = spawn(command[0], command.slice(1), { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGTERM');
    await ended;
  });
  await expect.poll(() => existsSync(`${folder}/pid`) || output, { timeout: 20_000 }).toBe(true);
  return port;
}
