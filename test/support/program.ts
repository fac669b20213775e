// The built `trialbounds` program as a process of its own, with a store in a temporary folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from './service.ts';

const MAIN = fileURLToPath(new URL('../../dist/src/main.js', import.meta.url));

/** `wrapper` is a command that ends by executing its arguments, such as one that sets a limit. */
export function launch(args: string[], env = {}, wrapper: string[] = []) {
  const folder = temporaryFolder();
  const [command, ...rest] = [...wrapper, process.execPath, MAIN, ...args];
  const child = spawn(command, rest, {
    cwd: folder,
    env: { PATH: process.env.PATH, PORT: '0', THREADS: '1', ...env },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close').then(([code]) => ({ code, output }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });

  /** The first match of `pattern` in the output, once there is one. */
  const printed = (pattern: RegExp) =>
    new Promise<string>((resolve, reject) => {
      const look = () => {
        const found = pattern.exec(output);
        if (found) resolve(found[0]);
      };
      look();
      child.stdout.on('data', look);
      ended.then(() => reject(new Error(`Ended without printing ${pattern}: ${output}`)));
    });
  return { child, folder, ended, printed, listening: () => printed(/http:\/\/127\.0\.0\.1:\d+/) };
}
