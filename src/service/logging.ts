// One line for each request. It holds the route's pattern, never a body, a query or a header.
import { randomUUID } from 'node:crypto';
import { fstatSync, writeSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import type { DestinationStream } from 'pino';
import { ANONYMOUS } from './access/callers.ts';
import { HUNG_UP, whenEnded } from './requester.ts';

const USABLE_ID = /^[\w.:-]{1,100}$/;

/** The caller's X-Request-Id when it is safe to echo, else a new one. */
export function requestId(request: IncomingMessage): string {
  const given = request.headers['x-request-id'];
  return typeof given === 'string' && USABLE_ID.test(given) ? given : randomUUID();
}

/** A log file on a full disk loses lines, where pino's own stream would end the process. Else pino's is used. */
export function standardOutput(): DestinationStream | undefined {
  if (!fstatSync(1).isFile()) return undefined;
  return {
    write(line: string): void {
      try {
        writeSync(1, line);
      } catch {
        // There is nowhere to report it.
      }
    },
  };
}

export function logRequests(app: FastifyInstance): void {
  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('x-content-type-options', 'nosniff');
    done();
  });
  whenEnded(app, (request, status, elapsedMs) => {
    const { method, routeOptions, caller } = request;
    const key = caller === ANONYMOUS ? undefined : caller?.name;
    const ms = Math.round(elapsedMs * 100) / 100;
    request.log.info(
      { method, route: routeOptions.url, status, ms, key },
      status === HUNG_UP ? 'caller hung up' : 'request',
    );
  });
}
