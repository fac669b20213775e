// Designs that differ only in their endpoint have the same bounds and drift, so a sweep solves for them once.
import type { DesignSpec } from '../../../schemas/design/design-request.ts';

let solutions: Map<string, unknown> | undefined;

/** Designs planned within `work`, which must not wait, share their solutions. No figure changes by it. */
export function sharingSolutions<Result>(work: () => Result): Result {
  solutions = new Map();
  try {
    return work();
  } finally {
    solutions = undefined;
  }
}

/** `solve` must depend on nothing but the spec without its endpoint, and nobody may change its result. */
export function sharedSolution<Solution>(spec: DesignSpec, solve: () => Solution): Solution {
  if (!solutions) return solve();
  const key = JSON.stringify({ ...spec, endpoint: undefined });
  if (!solutions.has(key)) solutions.set(key, solve());
  return solutions.get(key) as Solution;
}
