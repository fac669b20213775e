import { noAnswer } from '../src/refusal.ts';

/** The path to the first NaN or infinity, if there is one. */
function findNonFinite(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : '';
  if (typeof value !== 'object' || value === null) return undefined;
  for (const key in value) {
    const below = findNonFinite((value as Record<string, unknown>)[key]);
    if (below !== undefined) return `/${key}${below}`;
  }
  return undefined;
}

/** JSON, or a refusal where `JSON.stringify` would turn a NaN or an infinity into "no bound". */
export function finiteJson(value: unknown): string {
  const path = findNonFinite(value);
  if (path === undefined) return JSON.stringify(value);
  throw noAnswer(
    '',
    `No finite value exists for ${path} of the answer. The input is too extreme; check its units.`,
  );
}
