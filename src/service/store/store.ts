import { HttpProblem } from '../problems.ts';

/** Durable storage. A method that resolves has its change on disk; one that cannot rejects with `unavailable`. */
export interface Store {
  /** The design's JSON, exactly as it was stored. */
  getDesign(id: string): Promise<string | undefined>;
  /** False if the id was already there; the earlier design then stands. */
  putDesign(id: string, body: string): Promise<boolean>;
  /** Resolves when the store can be used. */
  check(): Promise<void>;
  close(): Promise<void>;
}

export function unavailable(cause: unknown): HttpProblem {
  return new HttpProblem(503, 'The store is unavailable, and nothing was saved. Try again.', {
    retryAfter: 5,
    cause,
  });
}
