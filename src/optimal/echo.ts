// A stored spec also holds what the search found. Posted again, it must give the same design.
import type { OptimalRequest, OptimalSpec } from '../../schemas/optimal/optimal.ts';
import { lookFractions } from '../design/looks.ts';
import { invalid } from '../refusal.ts';

/** Whether two values agree in every field that `stated` has, but for rounding. */
function agrees(stated: unknown, found: unknown): boolean {
  if (typeof stated === 'number' && typeof found === 'number') return Math.abs(stated - found) < 1e-6;
  if (typeof stated !== 'object' || typeof found !== 'object' || !stated || !found) return stated === found;
  if (Array.isArray(stated) && stated.length !== (found as unknown[]).length) return false;
  return Object.entries(stated).every(([name, value]) =>
    agrees(value, (found as Record<string, unknown>)[name]),
  );
}

/** Refuses a request that states other bounds or looks than the search finds: they would be dropped in silence. */
export function confirmEcho(
  request: OptimalRequest,
  { spec }: { spec: OptimalSpec & Partial<Record<'efficacy' | 'futility', unknown>> },
): void {
  if (request.searchedLooks && !agrees(lookFractions(request.looks), spec.looks)) {
    throw invalid(
      '/looks',
      'With searchedLooks, looks must be those that the search keeps, and these are not. Give the looks to search as looks, and leave out searchedLooks.',
    );
  }
  for (const bound of ['efficacy', 'futility'] as const) {
    if (request[bound] === undefined || agrees(request[bound], spec[bound])) continue;
    throw invalid(
      `/${bound}`,
      `The search chooses the ${bound} bound, and it chose another than the one given. Leave out efficacy and futility, or state your own bounds with POST /designs.`,
    );
  }
}
