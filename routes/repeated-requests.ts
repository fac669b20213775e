// A design request sent again byte for byte skips validation and hashing, which cost more than its answer.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import { TABLE_FORMATS } from '../schemas/views/formats.ts';
import type { Services } from '../src/service/services.ts';
import { preferredFormat } from './negotiate.ts';
import { sendDesign } from './send-design.ts';

const REMEMBERED = 1000;
const LONGEST_BYTES = 2048;

export interface RepeatedRequests {
  /** A hook that answers a request that it knows, and passes on any other. */
  answer(request: FastifyRequest, reply: FastifyReply, next: () => void): void;
  remember(request: FastifyRequest, id: string): void;
}

/** Only a short request for JSON, with no query to validate, has a key. */
function keyOf({ jsonBytes, url, headers }: FastifyRequest): string | undefined {
  const plain = !url.includes('?') && preferredFormat(headers.accept, TABLE_FORMATS) === 'json';
  return plain && jsonBytes && jsonBytes.length <= LONGEST_BYTES ? jsonBytes.toString('latin1') : undefined;
}

export function repeatedRequests({ designs, pool }: Services): RepeatedRequests {
  const ids = new LRUCache<string, string>({ max: REMEMBERED });
  return {
    answer(request, reply, next): void {
      const key = keyOf(request);
      const id = key && ids.get(key);
      const found = id && designs.peek(id);
      if (found) sendDesign(request, reply, found, pool);
      else next();
    },
    remember(request, id): void {
      const key = keyOf(request);
      if (key) ids.set(key, id);
    },
  };
}
