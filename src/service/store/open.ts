import { StartupError } from '../../config.ts';
import { SqliteStore } from './sqlite.ts';
import type { Store } from './store.ts';

export async function openStore(url: string): Promise<Store> {
  const path = /^sqlite:(?:\/\/(?=[/.]))?(.+)$/i.exec(url)?.[1];
  // The value is not quoted, since a URL may hold a password.
  if (!path)
    throw new StartupError('DATABASE_URL must be sqlite: and a path, as in sqlite:./data/trialbounds.db.');
  try {
    return new SqliteStore(path);
  } catch (error) {
    if (error instanceof StartupError || !(error instanceof Error)) throw error;
    throw new StartupError(`DATABASE_URL names ${path}, which cannot be opened as a store: ${error.message}`);
  }
}
