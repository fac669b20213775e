import { expect } from 'vitest';

type Values = number | null | undefined | readonly Values[];

/** Numbers, or nested lists of them, agree within an absolute tolerance. Null and undefined match themselves. */
export function expectClose(got: Values, wanted: Values, within: number, label = 'value') {
  if (Array.isArray(wanted)) {
    expect(got, label).toHaveLength(wanted.length);
    for (const [i, item] of wanted.entries())
      expectClose((got as Values[])[i], item, within, `${label}[${i}]`);
  } else if (typeof wanted === 'number' && Number.isFinite(wanted)) {
    expect(got, label).toBeTypeOf('number');
    expect(Math.abs((got as number) - wanted), `${label} is ${got}, wanted ${wanted}`).toBeLessThanOrEqual(
      within,
    );
  } else {
    expect(got, label).toBe(wanted);
  }
}

/** One field of one bound at every look; null where there is no bound. */
export const column = (answer, bound: 'efficacy' | 'futility' | 'harm', field = 'z') =>
  answer.looks.map((look) => look[bound]?.[field] ?? null);

export const codes = (answer) => answer.warnings.map(({ code }) => code);
