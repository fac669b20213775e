// Whose request the running code serves, so that the pool can take turns and drop work that nobody awaits.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { statusOf } from '../../schemas/error-codes.ts';
import { partyOf } from './access/callers.ts';
import { HttpProblem } from './problems.ts';

/** As nginx logs it. No caller ever receives it. */
export const HUNG_UP = statusOf('caller-hung-up');

export function hungUp(): HttpProblem {
  return new HttpProblem('caller-hung-up', 'The caller closed the connection.');
}

/** It must not refer to the request: timers and threads started on its behalf would keep the body alive. */
export class Requester {
  readonly party: string;
  /** The connection has closed, or the answer has been sent. */
  gone = false;
  readonly whenGone = new Set<() => void>();

  constructor(party: string) {
    this.party = party;
  }

  leave(): void {
    this.gone = true;
    for (const listener of this.whenGone) listener();
  }
}

const requesters = new AsyncLocalStorage<Requester>();

/** Outside a request, work is the service's own. */
export function currentRequester(): Requester {
  return requesters.getStore() ?? new Requester('');
}

/** Runs every handler on behalf of its caller. Must come before the routes. */
export function trackRequesters(app: FastifyInstance): void {
  app.addHook('onRoute', (route) => {
    const { handler } = route;
    route.handler = function (request: FastifyRequest, reply: FastifyReply): unknown {
      const requester = new Requester(partyOf(request));
      if (reply.raw.destroyed) requester.leave();
      else reply.raw.once('close', () => requester.leave());
      return requesters.run(requester, () => handler.call(this, request, reply));
    };
  });
}

/** Calls `listener` once for each request: when it is answered, or with `HUNG_UP` when its caller leaves first. */
export function whenEnded(
  app: FastifyInstance,
  listener: (request: FastifyRequest, status: number, elapsedMs: number) => void,
): void {
  app.addHook('onRequest', (request, reply, done) => {
    const began = performance.now();
    reply.raw.once('close', () =>
      listener(request, reply.raw.headersSent ? reply.statusCode : HUNG_UP, performance.now() - began),
    );
    done();
  });
}
