import type { Config } from '../config.ts';
import { DesignCatalog } from './catalog.ts';
import { Previews } from './finding/previews.ts';
import { JobService } from './jobs/job-service.ts';
import { openQueue } from './jobs/open-queue.ts';
import { ComputePool } from './pool.ts';
import { openStore } from './store/open.ts';
import type { Store } from './store/store.ts';

/** What the service and a worker both need. */
export interface Storage {
  store: Store;
  jobs: JobService;
  close(): Promise<void>;
}

/** What routes hand their work to. */
export interface Services extends Storage {
  config: Config;
  pool: ComputePool;
  designs: DesignCatalog;
  previews: Previews;
}

export async function openStorage(config: Config): Promise<Storage> {
  const store = await openStore(config.databaseUrl);
  const queue = await openQueue(store.sql, config.jobLeaseSeconds).catch(async (error) => {
    await store.close();
    throw error;
  });
  return {
    store,
    jobs: new JobService(store.jobs, queue, config.jobLimit),
    async close(): Promise<void> {
      await queue.close();
      await store.close();
    },
  };
}

export async function openServices(config: Config, workerFile?: string): Promise<Services> {
  const storage = await openStorage(config);
  const pool = new ComputePool({ ...config, workerFile });
  return {
    ...storage,
    config,
    pool,
    designs: new DesignCatalog(storage.store, config.cacheBytes),
    previews: new Previews(),
    async close(): Promise<void> {
      await pool.close();
      await storage.close();
    },
  };
}
