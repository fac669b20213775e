import { isPostgres, StartupError } from '../../config.ts';
import type { Sql } from './sql.ts';
import { Store } from './store.ts';

export function sqlitePath(url: string): string {
  const path = /^sqlite:(?:\/\/(?=[/.]))?(.+)$/i.exec(url)?.[1];
  if (path) return path;
  // The value is not quoted, since a URL may hold a password.
  throw new StartupError(
    'DATABASE_URL must be sqlite: and a path, as in sqlite:./data/trialbounds.db, or postgres://USER:PASSWORD@HOST/DATABASE.',
  );
}

/** Turns a failure of `work` into a message for the operator that begins with `context`. */
export async function explained<Result>(context: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof StartupError || !(error instanceof Error)) throw error;
    const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
    throw new StartupError(`${context}: ${message || code}`);
  }
}

/** Only the driver in use is loaded. */
function connect(url: string): Promise<Sql> {
  if (isPostgres(url)) {
    return explained('DATABASE_URL names a PostgreSQL database that cannot be used', async () =>
      (await import('./postgres.ts')).Postgres.open(url),
    );
  }
  const path = sqlitePath(url);
  return explained(`DATABASE_URL names ${path}, which cannot be opened as a store`, async () =>
    (await import('./sqlite.ts')).Sqlite.open(path),
  );
}

/** Creates the store if it is new, and migrates it if it is from an earlier release. */
export async function openStore(url: string): Promise<Store> {
  return new Store(await connect(url));
}
