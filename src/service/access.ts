// Who may call, from which web origins, and how often.
import { lookup } from 'node:dns/promises';
import { BlockList } from 'node:net';
import bearerAuth from '@fastify/bearer-auth';
import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type Config, StartupError } from '../config.ts';
import { HttpProblem } from './problems.ts';

const EXPOSED_HEADERS = ['etag', 'location', 'cache-status', 'retry-after', 'x-request-id'];

/** Health and the API reference: a route says so by an empty `security` list in its schema. */
function isOpen(request: FastifyRequest): boolean {
  const { url = '', schema } = request.routeOptions;
  return schema?.security?.length === 0 || url === '/docs' || url.startsWith('/docs/');
}

async function requireKeys(app: FastifyInstance, keys: string[]): Promise<void> {
  // rfc6749 takes the word Bearer in any letter case. The plugin compares keys in constant time.
  await app.register(bearerAuth, {
    keys,
    addHook: false,
    specCompliance: 'rfc6749',
    verifyErrorLogLevel: 'debug',
  });
  const verify = app.verifyBearerAuth;
  if (!verify) throw new Error('The bearer plugin gave no verifier.');
  app.addHook('onRequest', (request, reply, done) => {
    if (isOpen(request)) return done();
    verify(request, reply, (error) => {
      if (!error) return done();
      reply.header('www-authenticate', 'Bearer realm="trialbounds"');
      done(new HttpProblem(401, 'This route needs an API key. Send the header Authorization: Bearer KEY.'));
    });
  });
}

/** Counted after the key is checked, so that one caller cannot use up another's allowance. */
async function limitRate(app: FastifyInstance, { rateLimit: max, apiKeys }: Config): Promise<void> {
  await app.register(rateLimit, {
    global: false,
    max,
    timeWindow: 60_000,
    keyGenerator: (request) =>
      apiKeys.length > 0 ? (request.headers.authorization ?? '').slice('Bearer '.length).trim() : request.ip,
  });
  const count = app.createRateLimit();
  app.addHook('onRequest', (request, _reply, done) => {
    if (isOpen(request)) return done();
    count(request).then((usage) => {
      if (usage.isAllowed || !usage.isExceeded) return done();
      const retryAfter = usage.ttlInSeconds;
      done(
        new HttpProblem(429, `The limit is ${max} requests a minute. Try again in ${retryAfter} s.`, {
          retryAfter,
        }),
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
  if (config.apiKeys.length > 0) await requireKeys(app, config.apiKeys);
  if (config.rateLimit > 0) await limitRate(app, config);
}

/** Refuses to listen beyond loopback without keys, unless the operator says that it is meant. */
export async function checkExposure({ host, apiKeys, allowOpenAccess }: Config): Promise<void> {
  if (apiKeys.length > 0 || allowOpenAccess) return;
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  const addresses = await lookup(host, { all: true }).catch(() => {
    throw new StartupError(`HOST is "${host}", which is not an address or a name that resolves.`);
  });
  if (addresses.every(({ address, family }) => loopback.check(address, family === 6 ? 'ipv6' : 'ipv4')))
    return;
  throw new StartupError(
    `HOST is ${host}, which other machines can reach, and API_KEYS is not set. Set API_KEYS, or ALLOW_OPEN_ACCESS=true if anyone on the network is meant to have access.`,
  );
}
