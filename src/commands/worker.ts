// The `worker` command: chunks only, with no HTTP.
import { pino } from 'pino';
import { JobRunner } from '../../workers/job-runner.ts';
import { type Config, isPostgres, StartupError } from '../config.ts';
import { openStorage } from '../service/services.ts';

/** Works until SIGTERM or SIGINT, then gives its batches back to the queue. */
export async function work(config: Config): Promise<void> {
  if (!isPostgres(config.databaseUrl)) {
    throw new StartupError(
      'A worker takes its jobs from PostgreSQL: set DATABASE_URL to the postgres:// URL that the service uses. With SQLite the service runs its own jobs.',
    );
  }
  const threads = config.jobThreads;
  if (threads === 0) throw new StartupError('JOB_THREADS is 0, but a worker needs at least 1.');
  const log = pino({ level: config.logLevel });
  const storage = await openStorage(config);
  const runner = new JobRunner(storage.jobs, { threads, log });
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  log.info({ threads }, 'worker ready');
  log.info({ signal: await signalled }, 'draining');
  await runner.stop();
  await storage.close();
}
