// The smallest size with the power. Power is not monotone in the size, so sizes are tried one by one.

import type { Warning } from '../../schemas/common.ts';
import type { ExactSpec } from '../../schemas/exact/request.ts';
import { wholeCounts } from '../design/planning/whole-arms.ts';
import { binomialChances, upperTails } from '../numerics/binomial.ts';
import { noAnswer } from '../refusal.ts';
import { ROUNDING, solveCounts } from './bounds.ts';
import { MAX_EXACT_SIZE } from './limits.ts';
import type { BinomialModel } from './model.ts';
import { type CountLook, rejectionChance } from './paths.ts';
import { binds, plannedRules } from './rules.ts';

type Errors = Pick<ExactSpec, 'alpha' | 'power'>;

/** The power of one look: of the ordinary test, and of the randomised one that spends all of α. */
function oneLookPower(
  model: BinomialModel,
  alpha: number,
  size: number,
): { exact: number; randomised: number } {
  const [ifNull, ifAlternative] = [model.underNull, model.underAlternative].map((rate) =>
    upperTails(binomialChances(size, rate)),
  );
  const bound = ifNull.findIndex((tail) => tail <= alpha * ROUNDING);
  const share = (alpha - ifNull[bound]) / (ifNull[bound - 1] - ifNull[bound]);
  const exact = ifAlternative[bound];
  return { exact, randomised: exact + share * (ifAlternative[bound - 1] - exact) };
}

/** No test of any kind has the power with fewer (Neyman and Pearson). One past `limit` if that is too few. */
export function fewestPossible(model: BinomialModel, { alpha, power }: Errors, limit: number): number {
  let [tooFew, enough] = [0, 1];
  const suffices = (size: number): boolean =>
    size > limit || oneLookPower(model, alpha, size).randomised * ROUNDING >= power;
  while (!suffices(enough)) [tooFew, enough] = [enough, Math.min(2 * enough, limit + 1)];
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2);
    if (suffices(middle)) enough = middle;
    else tooFew = middle;
  }
  return enough;
}

/** Undefined past the largest exact design. */
export function oneLookSize(model: BinomialModel, errors: Errors): number | undefined {
  for (let size = fewestPossible(model, errors, MAX_EXACT_SIZE); size <= MAX_EXACT_SIZE; size++) {
    if (oneLookPower(model, errors.alpha, size).exact * ROUNDING >= errors.power) return size;
  }
  return undefined;
}

/** Undefined when the size is too small for the looks to be distinct whole numbers. */
export function looksAtSize(
  spec: ExactSpec,
  model: BinomialModel,
  fractions: readonly number[],
  size: number,
): CountLook[] | undefined {
  const sizes = wholeCounts(fractions.map((fraction) => fraction * size));
  return sizes && solveCounts(model, plannedRules(spec, model, sizes), binds(spec));
}

/** Dips in power come about once for each further success needed; this many such cycles past the last are tried. */
const CYCLES_CHECKED = 3;
const FEWEST_CHECKED = 10;
const MOST_CHECKED = 150;
const LISTED_SIZES = 8;

export function smallestDesign(
  spec: ExactSpec,
  model: BinomialModel,
  fractions: readonly number[],
): { looks: CountLook[]; warnings: Warning[] } {
  const working = (size: number): CountLook[] | undefined => {
    const looks = looksAtSize(spec, model, fractions, size);
    return looks && rejectionChance(looks, model.underAlternative) * ROUNDING >= spec.power
      ? looks
      : undefined;
  };
  for (let size = fewestPossible(model, spec, MAX_EXACT_SIZE); size <= MAX_EXACT_SIZE; size++) {
    const looks = working(size);
    if (!looks) continue;
    const cycle = 1 / Math.min(model.underNull, 1 - model.underNull);
    const stretch = Math.max(FEWEST_CHECKED, Math.ceil(CYCLES_CHECKED * cycle));
    const failing: number[] = [];
    let checked = size;
    while (checked < Math.min((failing.at(-1) ?? size) + stretch, size + MOST_CHECKED)) {
      if (!working(++checked)) failing.push(checked);
    }
    const more =
      failing.length > LISTED_SIZES
        ? ` and ${failing.length - LISTED_SIZES} more, up to ${failing.at(-1)}`
        : '';
    const message = `${size} is the smallest size with a power of ${spec.power}, but these larger ones have less: ${failing.slice(0, LISTED_SIZES).join(', ')}${more}. Sizes up to ${checked} were tried. If the trial may overrun, plan for a size past them.`;
    return { looks, warnings: failing.length > 0 ? [{ code: 'power-not-monotone', message }] : [] };
  }
  throw noAnswer(
    '/endpoint',
    `No exact design of up to ${MAX_EXACT_SIZE} has a power of ${spec.power}. At such sizes the normal approximation of POST /designs is usually good.`,
  );
}
