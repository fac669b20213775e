// Who is calling, and whether their key has the rights that the route needs.
import { hash } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ALL_RIGHTS, type ApiKey, type Right, WITHHELD_BY } from '../../config/keys.ts';
import { HttpProblem } from '../problems.ts';

export type Caller = Omit<ApiKey, 'secret'>;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The rights that a key must have. Left out, a GET needs none and any other method needs all. */
    needs?: readonly Right[] | ((request: FastifyRequest) => readonly Right[]);
  }
  interface FastifyRequest {
    /** Named `anonymous`, with all rights, when the service has no keys. */
    caller: Caller;
  }
}

export const ANONYMOUS: Caller = { name: 'anonymous', rights: ALL_RIGHTS };

/** A browser that is offered Basic asks its user for a password. */
const CHALLENGES = ['Bearer realm="trialbounds"', 'Basic realm="trialbounds"'];

const ROUTE_THAT: Record<Right, string> = {
  outcomes: 'takes unblinded outcomes',
  store: 'changes what is stored',
};

/** Health and the API reference: a route says so by an empty `security` list in its schema. */
export function isOpen(request: FastifyRequest): boolean {
  const { url = '', schema } = request.routeOptions;
  return schema?.security?.length === 0 || url === '/docs' || url.startsWith('/docs/');
}

export function onlyReads({ method }: FastifyRequest): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

/** Who takes turns in the pool and is counted by the rate limit: the key, or without keys the address. */
export function partyOf(request: FastifyRequest): string {
  return request.caller === ANONYMOUS ? request.ip : request.caller.name;
}

/** A bearer token, or the password of Basic authentication under any user name. */
function keyIn(authorization = ''): string {
  const [, scheme, value = ''] = /^(bearer|basic) (.*)$/i.exec(authorization) ?? [];
  if (scheme?.toLowerCase() !== 'basic') return value.trim();
  return /:(.*)/s.exec(Buffer.from(value, 'base64').toString('latin1'))?.[1] ?? '';
}

function missingRight(request: FastifyRequest): Right | undefined {
  const needs = request.routeOptions.config.needs ?? (onlyReads(request) || request.is404 ? [] : ALL_RIGHTS);
  return (typeof needs === 'function' ? needs(request) : needs).find(
    (right) => !request.caller.rights.includes(right),
  );
}

/** Runs before the body is read, so a blinded key's outcomes are never parsed. */
export function identifyCallers(app: FastifyInstance, keys: readonly ApiKey[]): void {
  // Keys are found by their digests, so the time taken says nothing of how near a guess was.
  const callers = new Map(keys.map(({ secret, ...caller }) => [hash('sha256', secret), caller]));
  app.decorateRequest('caller');
  app.addHook('onRequest', (request, reply, done) => {
    request.caller = ANONYMOUS;
    if (callers.size === 0 || isOpen(request)) return done();
    const caller = callers.get(hash('sha256', keyIn(request.headers.authorization)));
    if (!caller) {
      // A page that asks for the key itself says so, as the workbench does.
      reply.header('www-authenticate', request.headers['x-requested-with'] ? CHALLENGES[0] : CHALLENGES);
      const detail =
        'This route needs an API key. Send the header Authorization: Bearer KEY, or in a browser give the key as the password.';
      return done(new HttpProblem('key-required', detail));
    }
    request.caller = caller;
    const right = missingRight(request);
    if (right === undefined) return done();
    const detail = `This route ${ROUTE_THAT[right]}, and the key "${caller.name}" is ${WITHHELD_BY[right]}.`;
    done(new HttpProblem('key-not-allowed', detail));
  });
}
