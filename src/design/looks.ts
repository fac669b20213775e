import { last } from '../numerics/arrays.ts';
import { invalid, quoted } from '../refusal.ts';

/** The closest that two looks may lie, as a share of the maximum information. */
export const SMALLEST_GAP = 1e-4;

/** Fractions that differ by less than this differ by rounding alone. */
export const SAME_FRACTION = 1e-12;

/** Refuses fractions that do not rise by the smallest gap. `pointer` names entry k. */
export function checkSpacing(
  fractions: readonly number[],
  pointer: (k: number) => string,
  refuse: typeof invalid = invalid,
): void {
  fractions.forEach((fraction, k) => {
    const before = k === 0 ? 0 : fractions[k - 1];
    if (fraction - before >= SMALLEST_GAP - SAME_FRACTION) return;
    const place = k === 0 ? 'the start' : `look ${k} at ${quoted(before)}`;
    throw refuse(
      pointer(k),
      `Look ${k + 1} is at ${quoted(fraction)} of the maximum information, after ${place}. Looks are cumulative, and each must add at least ${SMALLEST_GAP}.`,
    );
  });
}

/** A count or a list of looks as fractions that end at 1. Equal spacing has one form, however it was sent. */
export function lookFractions(looks: number | readonly number[]): number[] {
  const count = typeof looks === 'number' ? looks : looks.length;
  const equal = Array.from({ length: count }, (_, k) => (k + 1) / count);
  if (typeof looks === 'number') return equal;
  const falling = looks.findIndex((value, k) => k > 0 && value <= looks[k - 1]);
  if (falling > 0) {
    throw invalid(
      `/looks/${falling}`,
      `looks must increase, but ${looks[falling]} follows ${looks[falling - 1]}. List them cumulatively, in order.`,
    );
  }
  const end = last(looks);
  if (end < 1 - SAME_FRACTION) {
    throw invalid(
      `/looks/${count - 1}`,
      `looks ends at ${end}, which could be the last look or an interim one. End the list with 1, as in [${[...looks, 1].join(', ')}].`,
    );
  }
  const fractions = looks.map((value) => value / end);
  checkSpacing(fractions, (k) => `/looks/${k}`);
  return fractions.every((fraction, k) => Math.abs(fraction - equal[k]) < SAME_FRACTION) ? equal : fractions;
}

/** The spending times of looks at these fractions, the last of them final. */
export function endingTimes(fractions: readonly number[]): number[] {
  return fractions.map((fraction, k) =>
    k < fractions.length - 1 ? Math.min(fraction, 1 - SAME_FRACTION) : 1,
  );
}
