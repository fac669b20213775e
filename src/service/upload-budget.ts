// Large bodies share one budget, so that many uploads at once cannot exhaust memory.
import { type Readable, Transform } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { KEY_UPLOAD_BYTES, SMALL_BODY_BYTES, UPLOAD_BUDGET_BYTES } from './limits.ts';
import { HttpProblem } from './problems.ts';

declare module 'fastify' {
  interface FastifyInstance {
    uploads: UploadBudget;
  }
}

interface Upload {
  key: string;
  charged: number;
  /** The connection and the handler. The body is in memory until both have let go of it. */
  holders: number;
}

export class UploadBudget {
  held = 0;
  private readonly heldBy = new Map<string, number>();
  private readonly share: number;

  /** `share` is the most that one key may hold. */
  constructor(share: number) {
    this.share = share;
  }

  /** Raises the charge to `bytes`, or gives the refusal if there is no room. */
  charge(upload: Upload, bytes: number): HttpProblem | undefined {
    if (bytes <= SMALL_BODY_BYTES || upload.holders === 0) return undefined;
    const more = bytes - upload.charged;
    const own = this.heldBy.get(upload.key) ?? 0;
    if (this.held + more > UPLOAD_BUDGET_BYTES || own + more > this.share)
      return new HttpProblem('busy', 'Too many large bodies are being read at once. Try again.', {
        retryAfter: 2,
      });
    this.add(upload, more);
    return undefined;
  }

  letGo(upload: Upload): void {
    if (--upload.holders === 0) this.add(upload, -upload.charged);
  }

  private add(upload: Upload, bytes: number): void {
    upload.charged += bytes;
    this.held += bytes;
    this.heldBy.set(upload.key, (this.heldBy.get(upload.key) ?? 0) + bytes);
  }
}

/** The body, charged as it arrives. After a refusal the rest is read and dropped, so that the caller hears why. */
function metered(
  payload: Readable,
  charge: (bytes: number) => HttpProblem | undefined,
  reply: FastifyReply,
): Readable {
  let arrived = 0;
  const meter = new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      arrived += chunk.length;
      done(charge(arrived), chunk);
    },
  });
  const dropRest = (): void => void payload.unpipe(meter).resume();
  payload.on('error', (error) => meter.destroy(error)).pipe(meter);
  reply.raw.once('close', dropRest);
  return meter.on('error', dropRest);
}

/** Must come before the routes, and before anything that reads a body. */
export function budgetUploads(app: FastifyInstance, keys: number): void {
  const budget = new UploadBudget(keys > 1 ? KEY_UPLOAD_BYTES : UPLOAD_BUDGET_BYTES);
  const uploads = new WeakMap<FastifyRequest, Upload>();
  app.decorate('uploads', budget);
  app.addHook('preParsing', (request, reply, payload, done) => {
    const chunked = request.headers['transfer-encoding'] !== undefined;
    const stated = Number(request.headers['content-length'] ?? 0);
    // Fastify refuses a stated length over the limit before it reads any of it.
    const free = !chunked && (stated <= SMALL_BODY_BYTES || stated > request.routeOptions.bodyLimit);
    if (free || reply.raw.destroyed) return done(null, payload);
    const upload: Upload = { key: request.caller.name, charged: 0, holders: 1 };
    uploads.set(request, upload);
    reply.raw.once('close', () => budget.letGo(upload));
    if (!chunked) return done(budget.charge(upload, stated) ?? null, payload);
    done(
      null,
      metered(payload, (bytes) => budget.charge(upload, bytes), reply),
    );
  });
  app.addHook('onRoute', (route) => {
    const { handler } = route;
    route.handler = function (request: FastifyRequest, reply: FastifyReply): unknown {
      const upload = uploads.get(request);
      const handle = (): unknown => handler.call(this, request, reply);
      if (!upload?.holders) return handle();
      upload.holders++;
      return Promise.resolve()
        .then(handle)
        .finally(() => budget.letGo(upload));
    };
  });
}
