// The service's own addresses as the caller must write them, which behind a proxy have a prefix.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { PATH_PREFIX } from '../config/proxy.ts';
import type { Config } from '../config.ts';

declare module 'fastify' {
  interface FastifyInstance {
    proxy: Pick<Config, 'baseUrl' | 'trustProxy'>;
  }
}

export function knowProxy(app: FastifyInstance, { baseUrl, trustProxy }: Config): void {
  app.decorate('proxy', { baseUrl, trustProxy });
}

/** X-Forwarded-Prefix from a trusted proxy. */
function forwardedPrefix({ server, headers, socket }: FastifyRequest): string | undefined {
  const given = headers['x-forwarded-prefix'];
  if (typeof given !== 'string' || !server.proxy.trustProxy?.(socket.remoteAddress ?? '', 0))
    return undefined;
  const prefix = given.replace(/\/$/, '');
  return PATH_PREFIX.test(prefix) ? prefix : undefined;
}

/** For a `Location` header or a link in JSON. `path` begins with a slash. */
export function addressOf(request: FastifyRequest, path: string): string {
  return (request.server.proxy.baseUrl?.prefix ?? forwardedPrefix(request) ?? '') + path;
}

/** The whole address of the service, with no slash at its end. It is safe to print in a shell command. */
export function baseUrlOf(request: FastifyRequest): string {
  const { protocol, host, headers, server } = request;
  const scheme = protocol === 'https' || headers['x-forwarded-proto'] === 'https' ? 'https' : 'http';
  const used = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(host)
    ? `${scheme}://${host}`
    : 'http://localhost:3000';
  return (server.proxy.baseUrl?.origin ?? used) + addressOf(request, '');
}
