// Which work on a design is quick. Its cost grows with the looks.
import type { QuickWork } from './kind.ts';

export function looksUpTo(most: number): (spec: { looks?: unknown }) => boolean {
  return ({ looks }) => Array.isArray(looks) && looks.length <= most;
}

/** For a stored design with ordinary bounds, however they were found. */
export const quickWithOrdinaryBounds: QuickWork = {
  boundaries: true,
  analyses: looksUpTo(20),
  characteristics: looksUpTo(10),
  view: looksUpTo(10),
};
