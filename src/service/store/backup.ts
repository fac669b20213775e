// A consistent copy of a SQLite store as one file, made while the service runs.
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { StartupError } from '../../config.ts';
import { explained } from './open.ts';
import { SqliteConnection } from './sqlite-connection.ts';

async function withFile(path: string, work: (connection: SqliteConnection) => Promise<void>): Promise<void> {
  const connection = await SqliteConnection.open(path, 'reader');
  await work(connection).finally(() => connection.close());
}

/** Writes a checked snapshot of `source` to the new file `target`. The source is only read. */
export async function snapshot(source: string, target: string): Promise<void> {
  // Opening a missing file would create it.
  if (!existsSync(source)) throw new StartupError(`There is no store at ${source}.`);
  await explained(`${source} cannot be copied to ${target}`, async () => {
    await withFile(source, async (store) => {
      if ((await store.pragma('user_version')) === 0)
        throw new StartupError(`${source} is not a trialbounds store.`);
      await store.use(['VACUUM INTO $1', target], (statement, values) => statement.run(values));
    });
    await withFile(target, async (copy) => {
      const verdict = await copy.pragma('integrity_check');
      if (verdict !== 'ok') throw new StartupError(`${source} is damaged: ${verdict}`);
    });
  });
}

function flush(path: string, mode: 'r' | 'r+'): void {
  const descriptor = openSync(path, mode);
  fsyncSync(descriptor);
  closeSync(descriptor);
}

/** The file gets its name only when it is whole and on disk: VACUUM INTO promises neither. */
export async function backUp(source: string, target: string): Promise<void> {
  if (existsSync(target)) throw new StartupError(`${target} exists. A backup needs a new file name.`);
  const partial = `${target}.${process.pid}.partial`;
  await explained(`${target} cannot be written`, async () => {
    mkdirSync(dirname(target), { recursive: true });
    try {
      await snapshot(source, partial);
      flush(partial, 'r+');
      renameSync(partial, target);
      // Windows cannot flush a folder.
      if (process.platform !== 'win32') flush(dirname(target), 'r');
    } finally {
      rmSync(partial, { force: true });
    }
  });
}
