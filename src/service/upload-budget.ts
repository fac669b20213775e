// Large bodies share one budget, so that many uploads at once cannot exhaust memory.
import type { FastifyInstance } from 'fastify';
import { SMALL_BODY_BYTES, UPLOAD_BUDGET_BYTES } from './limits.ts';
import { HttpProblem } from './problems.ts';

export function budgetUploads(app: FastifyInstance): void {
  let held = 0;
  app.addHook('onRequest', (request, reply, done) => {
    // A chunked body has no stated length, and may be as long as the route allows.
    const stated = request.headers['transfer-encoding']
      ? Infinity
      : Number(request.headers['content-length'] ?? 0);
    if (stated <= SMALL_BODY_BYTES) return done();
    const { bodyLimit } = request.routeOptions;
    // Fastify refuses a stated length over the limit before it reads any of it.
    if (stated > bodyLimit && stated < Infinity) return done();
    const bytes = Math.min(stated, bodyLimit);
    if (held > 0 && held + bytes > UPLOAD_BUDGET_BYTES) {
      return done(
        new HttpProblem(503, 'Too many large bodies are being read at once. Try again.', { retryAfter: 2 }),
      );
    }
    held += bytes;
    reply.raw.once('close', () => {
      held -= bytes;
    });
    done();
  });
}
