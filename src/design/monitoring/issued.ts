// Issued bounds are final. A trial's record fixes the timing and the bounds of its looks so far.
import type { BoundariesRequest, ObservedLook } from '../../../schemas/design/boundaries.ts';
import { sum } from '../../numerics/arrays.ts';
import { conflict, quoted } from '../../refusal.ts';
import type { BoundRule } from '../../sequential/solve.ts';
import type { IssuedLook } from '../stored.ts';
import type { Timing } from './timing.ts';

/** An information or a fraction that was printed to four digits and typed back is within this share of itself. */
export const SAME_SIZE = 1e-3;

/** Issued bounds that spend their plan to within this share of it differ only by the error of a search. */
const SAME_SPEND = 1e-7;

/** The issued looks with which `timing` begins. A look that is only supposed, as in conditional power, is not one. */
export function issuedAt(issued: readonly IssuedLook[] = [], { fractions, times }: Timing): IssuedLook[] {
  const other = issued.findIndex(
    (look, k) => look.fraction !== fractions[k] || look.spendingTime !== times[k],
  );
  return issued.slice(0, other < 0 ? undefined : other);
}

/** `rules` with the first of them replaced by these bounds. */
export function keeping(bounds: readonly number[], rules: readonly BoundRule[]): BoundRule[] {
  return rules.map((rule, k) => (k < bounds.length ? { z: bounds[k] } : rule));
}

/**
 * The spends once the first `count` looks have really spent `spent`. The next looks that spend make up the
 * difference, so the cumulative error returns to its plan. Undefined if there is no difference.
 */
export function spendsAfter(spends: readonly number[], count: number, spent: number): number[] | undefined {
  const planned = sum(spends.slice(0, count));
  let excess = spent - planned;
  if (Math.abs(excess) <= SAME_SPEND * planned) return undefined;
  return spends.map((spend, k) => {
    if (k < count || spend === 0) return spend;
    const left = spend - excess;
    excess = Math.max(0, -left);
    return Math.max(0, left);
  });
}

export function countOf({ sampleSize, events }: ObservedLook): number | undefined {
  return typeof sampleSize === 'object' ? sampleSize.control + sampleSize.treatment : (sampleSize ?? events);
}

function sizeWords({ information, fraction, events, sampleSize }: ObservedLook): string {
  if (typeof sampleSize === 'object')
    return `${sampleSize.control} subjects on control and ${sampleSize.treatment} on treatment`;
  if (information !== undefined) return `an information of ${quoted(information)}`;
  if (fraction !== undefined) return `a fraction of ${quoted(fraction)}`;
  return events === undefined ? `${sampleSize} subjects` : `${events} events`;
}

/** Counts must be equal, and any other measure nearly so. */
function sameSize(
  sent: ObservedLook,
  fraction: number,
  { entered, fraction: recorded }: IssuedLook,
): boolean {
  const [arms, enteredArms] = [sent.sampleSize, entered.sampleSize];
  if (typeof arms === 'object' && typeof enteredArms === 'object' && arms.control !== enteredArms.control)
    return false;
  const counts = [countOf(sent), countOf(entered)];
  return counts.includes(undefined)
    ? Math.abs(fraction / recorded - 1) <= SAME_SIZE
    : counts[0] === counts[1];
}

function mismatchAdvice(sent: ObservedLook, entered: ObservedLook): string {
  if (entered.information !== undefined && countOf(sent) !== undefined)
    return 'Send the look with its information; for summaries or rows, set fractionBy to information.';
  if (sent.information !== undefined && countOf(entered) !== undefined)
    return 'Send the look with its count, and leave fractionBy at count.';
  return 'Send the data of the recorded look. If the record is wrong, its latest look can be amended.';
}

/** Refuses looks that are not those of the record. `fractions` are those of the looks sent. */
export function checkRecorded(
  { looks, final }: BoundariesRequest,
  fractions: readonly number[],
  issued: readonly IssuedLook[],
): void {
  if (looks.length < issued.length) throw otherLookCount('/looks', looks.length, issued.length);
  issued.forEach((recorded, k) => {
    const { entered, spendingTime } = recorded;
    if (!sameSize(looks[k], fractions[k], recorded)) {
      throw conflict(
        `/looks/${k}`,
        `Look ${k + 1} has ${sizeWords(looks[k])}, but the record has ${sizeWords(entered)}. ${mismatchAdvice(looks[k], entered)}`,
      );
    }
    const sent = looks[k].spendingTime ?? entered.spendingTime;
    if (sent !== entered.spendingTime && Math.abs(Math.min(1, sent ?? 1) - spendingTime) > 1e-6) {
      throw conflict(
        `/looks/${k}/spendingTime`,
        `The spending time of look ${k + 1} is ${sent}, but the record has ${quoted(spendingTime)}. Leave it out, and the record’s is used.`,
      );
    }
    if (final && k === looks.length - 1 && spendingTime < 1) {
      throw conflict(
        '/final',
        `final is true, but the record has look ${k + 1} as an interim look. Leave final out, and the record’s is used.`,
      );
    }
  });
}

export function otherLookCount(pointer: string, sent: number, recorded: number, whose = ''): Error {
  const advice =
    sent < recorded
      ? 'Send every recorded look, from the first.'
      : 'Enter each look in the record before its outcomes are analysed.';
  return conflict(
    pointer,
    `The number of looks sent${whose} is ${sent}, but the record has ${recorded}. ${advice}`,
  );
}
