import type { DesignKind } from '../../kinds/kind.ts';
import { validatorFor } from './validator.ts';

const readers = new Map<DesignKind, (request: unknown) => unknown>();

/** For a request that comes inside another, and so has not been read by its route's schema. */
export function readRequest(kind: DesignKind, request: unknown): unknown {
  const read = readers.get(kind) ?? validatorFor(kind.request);
  readers.set(kind, read);
  return read(request);
}
