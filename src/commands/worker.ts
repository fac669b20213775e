// The `worker` command: chunks only, with no HTTP but a health check.

import { pino } from 'pino';
import { JobRunner } from '../../workers/job-runner.ts';
import { type Config, isPostgres, StartupError } from '../config.ts';
import { standardOutput } from '../service/logging.ts';
import { openStorage } from '../service/services.ts';
import { serveHealth } from './worker-health.ts';

/** Works until SIGTERM or SIGINT, then gives its batches back to the queue. */
export async function work(config: Config): Promise<void> {
  if (!isPostgres(config.databaseUrl)) {
    throw new StartupError(
      'A worker takes its jobs from PostgreSQL: set DATABASE_URL to the postgres:// URL that the service uses. With SQLite the service runs its own jobs.',
    );
  }
  const threads = config.jobThreads;
  if (threads === 0) throw new StartupError('JOB_THREADS is 0, but a worker needs at least 1.');
  const log = pino({ level: config.logLevel }, standardOutput());
  const storage = await openStorage(config);
  const { host, workerHealthPort: port } = config;
  const health = port === undefined ? undefined : await serveHealth(host, port, storage.store);
  const runner = new JobRunner(storage.jobs, { threads, log });
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  log.info({ threads, health: health?.address() }, 'worker ready');
  log.info({ signal: await signalled }, 'draining');
  await runner.stop();
  health?.close().closeAllConnections();
  await storage.close();
}
