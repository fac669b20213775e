// What the exact operating characteristics of any kind of design for rates need: its model, arms and work limit.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { Rounded } from '../../../schemas/design/design.ts';
import type { BinomialModel, Endpoint } from '../../endpoints/endpoint.ts';
import { noAnswer } from '../../refusal.ts';

/** Multiplications in one request: a few seconds. */
export const EXACT_WORK_LIMIT = 2e9;

/** The counts left out come to less than 1e-10 of any chance. */
export const EXACT_NEGLIGIBLE = 1e-13;

export function armsOf({ looks }: Pick<Rounded, 'looks'>): Arms[] {
  return looks.map(({ control = 0, treatment = 0 }) => ({ control, treatment }));
}

/** Refuses a design whose outcomes cannot be summed. */
export function exactParts(
  { binomial }: Endpoint,
  rounded: Rounded | undefined,
): { model: BinomialModel; rounded: Rounded } {
  if (!binomial) {
    throw noAnswer(
      '/method',
      'method is exact, which sums over binomial outcomes, and this design’s endpoint has none. Leave method out, or simulate the design.',
    );
  }
  if (rounded) return { model: binomial, rounded };
  throw noAnswer(
    '/method',
    'method is exact, but this design has too few subjects for whole numbers at every look. Take fewer looks.',
  );
}

export function checkExactWork(work: number, limit: number, effects: number): void {
  if (work <= limit) return;
  const fitting = Math.floor((effects * limit) / work);
  const advice =
    fitting > 0
      ? `Send at most ${fitting} of the effects at a time`
      : 'Leave method out for the normal approximation';
  throw noAnswer(
    '/method',
    `The exact sums need about ${work.toExponential(1)} multiplications, and the limit is ${limit.toExponential(0)}. ${advice}, or simulate the design, which draws binomial data.`,
  );
}
