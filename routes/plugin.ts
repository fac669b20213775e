// What every route file shares.
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import type { FastifyReply } from 'fastify';
import type { Services } from '../src/service/services.ts';

export type Routes = FastifyPluginAsyncTypebox<Services>;

/** Sends JSON that a worker has already written. */
export function sendJson(reply: FastifyReply, json: string): FastifyReply {
  return reply.type('application/json; charset=utf-8').send(json);
}

/** The same, for an answer that holds unblinded outcomes. */
export function sendConfidential(reply: FastifyReply, json: string): FastifyReply {
  return sendJson(reply.header('cache-control', 'no-store'), json);
}
