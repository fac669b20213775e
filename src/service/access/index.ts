// Who may call, from which web origins, and how often.
import { lookup } from 'node:dns/promises';
import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import { LOOPBACK, within } from '../../config/proxy.ts';
import { type Config, StartupError } from '../../config.ts';
import { HttpProblem } from '../problems.ts';
import { identifyCallers, isOpen, partyOf } from './callers.ts';
import { guardAgainstOtherSites } from './other-sites.ts';

const EXPOSED_HEADERS = ['etag', 'location', 'cache-status', 'retry-after', 'x-request-id'];

/** Counted after the key is checked, so that one caller cannot use up another's allowance. */
async function limitRate(app: FastifyInstance, { rateLimit: max }: Config): Promise<void> {
  await app.register(rateLimit, {
    global: false,
    max,
    timeWindow: 60_000,
    keyGenerator: partyOf,
  });
  const count = app.createRateLimit();
  app.addHook('onRequest', (request, _reply, done) => {
    if (isOpen(request)) return done();
    count(request).then((usage) => {
      if (usage.isAllowed || !usage.isExceeded) return done();
      const retryAfter = usage.ttlInSeconds;
      done(
        new HttpProblem(
          'rate-limit',
          `The limit is ${max} requests a minute. Try again in ${retryAfter} s.`,
          {
            retryAfter,
          },
        ),
      );
    }, done);
  });
}

/** CORS comes first, since a browser sends its preflight without the key. */
export async function controlAccess(app: FastifyInstance, config: Config): Promise<void> {
  if (config.corsOrigins.length > 0) {
    await app.register(cors, {
      origin: config.corsOrigins,
      methods: ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'],
      exposedHeaders: EXPOSED_HEADERS,
      maxAge: 600,
    });
  }
  guardAgainstOtherSites(app, config);
  identifyCallers(app, config.apiKeys);
  if (config.rateLimit > 0) await limitRate(app, config);
}

/** Refuses to listen beyond loopback without keys, unless the operator says that it is meant. */
export async function checkExposure({ host, apiKeys, allowOpenAccess }: Config): Promise<void> {
  if (apiKeys.length > 0 || allowOpenAccess) return;
  const addresses = await lookup(host, { all: true }).catch(() => {
    throw new StartupError(`HOST is "${host}", which is not an address or a name that resolves.`);
  });
  if (addresses.map(({ address }) => address).every(within(LOOPBACK))) return;
  throw new StartupError(
    `HOST is ${host}, which other machines can reach, and API_KEYS is not set. Set API_KEYS, or ALLOW_OPEN_ACCESS=true to allow network access without API keys.`,
  );
}
