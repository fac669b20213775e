// Which form an answer takes: `?format=` first, then the Accept header (RFC 9110, 12.5.1), then JSON.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Format, MEDIA_TYPES, type Output, type ViewFormat } from '../schemas/views/formats.ts';

/** Java's HttpURLConnection sends this unless told otherwise, and its callers expect JSON. */
const JAVA_DEFAULT = 'text/html, image/gif, image/jpeg';

const NAMES_A_VIEW = /text\/|image\/|officedocument/i;

/** The weight of the most specific range that covers the type, and 0 if none does. */
function weightOf(type: string, weights: ReadonlyMap<string, number>): number {
  return weights.get(type) ?? weights.get(`${type.split('/')[0]}/*`) ?? weights.get('*/*') ?? 0;
}

/**
 * JSON wins a tie between types that are both named, since HTTP clients name text/plain beside it by
 * default. A named type wins a tie with a wildcard. JSON is also the answer when nothing is acceptable.
 */
export function preferredFormat<Offered extends ViewFormat>(
  accept: string | undefined,
  offered: readonly Offered[],
): Offered | 'json' {
  if (accept === undefined || !NAMES_A_VIEW.test(accept) || accept.startsWith(JAVA_DEFAULT)) return 'json';
  const weights = new Map<string, number>();
  for (const range of accept.toLowerCase().split(',')) {
    const weight = /;\s*q\s*=\s*([\d.]+)/.exec(range);
    weights.set(range.split(';')[0].trim(), weight ? Number(weight[1]) || 0 : 1);
  }
  const rank = (format: Format): number => {
    const weight = weightOf(MEDIA_TYPES[format], weights);
    // Weights have three decimals, so the bonus only breaks ties.
    return weight > 0 && weights.has(MEDIA_TYPES[format]) ? weight + 1e-4 : weight;
  };
  return offered.reduce<Offered | 'json'>((best, next) => (rank(next) > rank(best) ? next : best), 'json');
}

/** The route's query schema must offer the same formats. */
export function negotiate<Offered extends ViewFormat>(
  request: FastifyRequest,
  reply: FastifyReply,
  offered: readonly Offered[],
): Offered | 'json' {
  const vary = reply.getHeader('vary');
  reply.header('vary', vary ? `${vary}, Accept` : 'Accept');
  const { format } = request.query as { format?: Offered | 'json' };
  return format ?? preferredFormat(request.headers.accept, offered);
}

/** For a route that has no JSON. Its first format takes that place. */
export function negotiateView<Offered extends ViewFormat>(
  request: FastifyRequest,
  reply: FastifyReply,
  offered: readonly Offered[],
): Offered {
  const format = negotiate(request, reply, offered);
  return format === 'json' ? offered[0] : format;
}

/** A `timeUnit` beside a file is that of the file, and says nothing of the design. */
export function outputOf<Offered extends ViewFormat>(
  request: FastifyRequest,
  format: Offered,
): Output<Offered> {
  const { timeUnit } = request.query as { timeUnit?: string };
  return { format, timeUnit: Buffer.isBuffer(request.body) ? undefined : timeUnit };
}
