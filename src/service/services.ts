import type { Config } from '../config.ts';
import { DesignCatalog } from './catalog.ts';
import { ComputePool } from './pool.ts';
import { openStore } from './store/open.ts';
import type { Store } from './store/store.ts';

/** What routes hand their work to. */
export interface Services {
  config: Config;
  store: Store;
  pool: ComputePool;
  designs: DesignCatalog;
  close(): Promise<void>;
}

export async function openServices(config: Config, workerFile?: string): Promise<Services> {
  const store = await openStore(config.databaseUrl);
  const pool = new ComputePool({ ...config, workerFile });
  return {
    config,
    store,
    pool,
    designs: new DesignCatalog(store, config.cacheBytes),
    async close(): Promise<void> {
      await pool.close();
      await store.close();
    },
  };
}
