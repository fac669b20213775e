// Settings, read from the environment once. A bad one stops start-up.
import { availableParallelism } from 'node:os';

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
  apiKeys: string[];
  /** Listening beyond loopback without keys is meant. */
  allowOpenAccess: boolean;
  corsOrigins: string[];
  /** Requests a minute for each key or address; 0 for no limit. */
  rateLimit: number;
  /** Threads for simulations; 0 leaves them to other processes. */
  jobThreads: number;
  /** Queued and running jobs, over all replicas. */
  jobLimit: number;
  /** With PostgreSQL: how long a batch stays lent before another worker may run it. */
  jobLeaseSeconds: number;
}

export type Environment = Record<string, string | undefined>;

/** A problem that the operator can fix; its message is all that they need to see. */
export class StartupError extends Error {}

function setting(env: Environment, name: string): string | undefined {
  return env[name]?.trim() || undefined;
}

function wholeNumber(
  env: Environment,
  name: string,
  fallback: number,
  lowest: number,
  highest: number,
): number {
  const given = setting(env, name);
  if (given === undefined) return fallback;
  if (/^\d+$/.test(given) && Number(given) >= lowest && Number(given) <= highest) return Number(given);
  throw new StartupError(
    `${name} is "${given}", but it must be a whole number from ${lowest} to ${highest}.`,
  );
}

function logLevel(env: Environment): Config['logLevel'] {
  const given = setting(env, 'LOG_LEVEL') ?? 'info';
  const level = LOG_LEVELS.find((name) => name === given.toLowerCase());
  if (level) return level;
  throw new StartupError(`LOG_LEVEL is "${given}", but it must be one of ${LOG_LEVELS.join(', ')}.`);
}

function yesOrNo(env: Environment, name: string): boolean {
  const given = setting(env, name) ?? 'false';
  if (/^(true|1|false|0)$/i.test(given)) return /^(true|1)$/i.test(given);
  throw new StartupError(`${name} is "${given}", but it must be true or false.`);
}

function entries(env: Environment, name: string): string[] {
  return (setting(env, name) ?? '')
    .split(',')
    .map((entry) => entry.trim())
    .filter(Boolean);
}

/** The message never quotes a key. */
function apiKeys(env: Environment): string[] {
  const keys = entries(env, 'API_KEYS');
  const usable = keys.length > 0 && keys.every((key) => /^[!-~]+$/.test(key));
  if (usable || setting(env, 'API_KEYS') === undefined) return keys;
  throw new StartupError('API_KEYS must be comma-separated keys of printable ASCII without spaces.');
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
    rateLimit: wholeNumber(env, 'RATE_LIMIT', 1_200_000, 0, 1_000_000_000),
    jobThreads: jobThreads(env, databaseUrl),
    jobLimit: wholeNumber(env, 'JOB_LIMIT', 100, 1, 1000),
    jobLeaseSeconds: wholeNumber(env, 'JOB_LEASE_SECONDS', 15, 1, 3600),
  };
}
