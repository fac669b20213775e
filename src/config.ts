// Settings, read from the environment once. A bad one stops start-up.
import { availableParallelism } from 'node:os';
import {
  type Environment,
  entries,
  StartupError,
  setting,
  wholeNumber,
  yesOrNo,
} from './config/environment.ts';
import { type ApiKey, apiKeys } from './config/keys.ts';
import { type BaseUrl, baseUrl, type ProxyTrust, proxyTrust } from './config/proxy.ts';

export { type Environment, StartupError };

const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;

export interface Config {
  host: string;
  port: number;
  databaseUrl: string;
  logLevel: (typeof LOG_LEVELS)[number];
  threads: number;
  computeLimitMs: number;
  queueLimit: number;
  cacheBytes: number;
  apiKeys: ApiKey[];
  /** Allows network access without API keys. */
  allowOpenAccess: boolean;
  corsOrigins: string[];
  baseUrl?: BaseUrl;
  trustProxy?: ProxyTrust;
  /** Requests a minute for each key or address; 0 for no limit. */
  rateLimit: number;
  /** Threads for simulations; 0 leaves them to other processes. */
  jobThreads: number;
  /** Queued and running jobs, over all replicas. */
  jobLimit: number;
  /** With PostgreSQL: how long a batch stays lent before another worker may run it. */
  jobLeaseSeconds: number;
  /** Where a worker answers health checks, if it does. */
  workerHealthPort?: number;
}

function logLevel(env: Environment): Config['logLevel'] {
  const given = setting(env, 'LOG_LEVEL') ?? 'info';
  const level = LOG_LEVELS.find((name) => name === given.toLowerCase());
  if (level) return level;
  throw new StartupError(`LOG_LEVEL is "${given}", but it must be one of ${LOG_LEVELS.join(', ')}.`);
}

function corsOrigins(env: Environment): string[] {
  const origins = entries(env, 'CORS_ORIGINS');
  const wrong = origins.find((origin) => !URL.canParse(origin) || new URL(origin).origin !== origin);
  if (wrong === undefined) return origins;
  throw new StartupError(
    `CORS_ORIGINS has "${wrong}", but each entry must be an origin such as https://apps.example.com.`,
  );
}

export function isPostgres(url: string): boolean {
  return /^postgres(ql)?:\/\//i.test(url);
}

function jobThreads(env: Environment, databaseUrl: string): number {
  const threads = wholeNumber(env, 'JOB_THREADS', Math.min(8, availableParallelism()), 0, 256);
  if (threads > 0 || isPostgres(databaseUrl)) return threads;
  throw new StartupError('JOB_THREADS is 0, but with SQLite no other process runs jobs. Give at least 1.');
}

export function readConfig(env: Environment): Config {
  const databaseUrl = setting(env, 'DATABASE_URL') ?? 'sqlite:./data/trialbounds.db';
  return {
    host: setting(env, 'HOST') ?? '127.0.0.1',
    port: wholeNumber(env, 'PORT', 3000, 0, 65_535),
    databaseUrl,
    logLevel: logLevel(env),
    // At least two, so that one long computation does not hold up the rest.
    threads: wholeNumber(env, 'THREADS', Math.max(2, Math.min(4, availableParallelism())), 1, 256),
    computeLimitMs: wholeNumber(env, 'COMPUTE_LIMIT_MS', 30_000, 1, 3_600_000),
    queueLimit: wholeNumber(env, 'QUEUE_LIMIT', 1000, 0, 1_000_000),
    cacheBytes: wholeNumber(env, 'CACHE_MB', 16, 1, 65_536) * 2 ** 20,
    apiKeys: apiKeys(env),
    allowOpenAccess: yesOrNo(env, 'ALLOW_OPEN_ACCESS'),
    corsOrigins: corsOrigins(env),
    baseUrl: baseUrl(env),
    trustProxy: proxyTrust(env),
    rateLimit: wholeNumber(env, 'RATE_LIMIT', 1_200_000, 0, 1_000_000_000),
    jobThreads: jobThreads(env, databaseUrl),
    jobLimit: wholeNumber(env, 'JOB_LIMIT', 100, 1, 1000),
    jobLeaseSeconds: wholeNumber(env, 'JOB_LEASE_SECONDS', 15, 1, 3600),
    workerHealthPort: wholeNumber(env, 'WORKER_HEALTH_PORT', undefined, 0, 65_535),
  };
}
