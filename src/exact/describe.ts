// Bounds on counts as the answer shows them, at planned or observed looks.
import type { Warning } from '../../schemas/common.ts';
import type { CountBound, ExactLook } from '../../schemas/exact/design.ts';
import { runningSum } from '../numerics/arrays.ts';
import { quoted } from '../refusal.ts';
import type { Crossing } from '../sequential/crossing.ts';
import { ROUNDING } from './bounds.ts';
import { type BinomialModel, effectOfSuccesses } from './model.ts';
import { type CountLook, countCrossing, ignoringFutility, NO_FUTILITY, nominalTail } from './paths.ts';
import type { Side } from './rules.ts';

export interface DescribedCounts {
  looks: ExactLook[];
  underNull: Crossing;
  underAlternative: Crossing;
  /** With a non-binding futility bound ignored. */
  alphaSpent: number[];
}

export function describeCounts(
  model: BinomialModel,
  looks: readonly CountLook[],
  maxSize: number,
  binding: boolean,
): DescribedCounts {
  const [underNull, underAlternative] = [model.underNull, model.underAlternative].map((rate) =>
    countCrossing(looks, rate),
  );
  const alphaSpent = runningSum(
    (binding ? underNull : countCrossing(ignoringFutility(looks), model.underNull)).benefit,
  );
  const spent = { efficacy: alphaSpent, futility: runningSum(underAlternative.futility) };
  const boundAt = (side: Side, k: number): CountBound | null => {
    const { size, [side]: successes } = looks[k];
    if (successes === Infinity || successes === NO_FUTILITY) return null;
    const reason = side === 'efficacy' ? 'benefit' : 'futility';
    return {
      count: model.mirrored(successes, size),
      p: nominalTail(size, successes, model.underNull),
      effect: effectOfSuccesses(model, successes / size),
      spent: Math.min(1, spent[side][k]),
      stopNull: underNull[reason][k],
      stopAlternative: underAlternative[reason][k],
    };
  };
  const described = looks.map(({ size }, k) => ({
    look: k + 1,
    fraction: size / maxSize,
    [model.unit]: size,
    efficacy: boundAt('efficacy', k),
    futility: boundAt('futility', k),
  }));
  return { looks: described, underNull, underAlternative, alphaSpent };
}

/** The reverse, for a stored design or for bounds that have been issued. */
export function countLookOf(
  { mirrored }: BinomialModel,
  { sampleSize, events, efficacy, futility }: Omit<ExactLook, 'look' | 'fraction'>,
): CountLook {
  const size = sampleSize ?? events ?? 0;
  return {
    size,
    efficacy: efficacy ? mirrored(efficacy.count, size) : Infinity,
    futility: futility ? mirrored(futility.count, size) : NO_FUTILITY,
  };
}

export function excessWarnings({ rising }: BinomialModel, attained: number, alpha: number): Warning[] {
  if (attained <= alpha * ROUNDING ** 2) return [];
  const message = `These counts have a type I error of ${quoted(attained)}, above alpha (${alpha}). The null is rejected at or ${rising ? 'above' : 'below'} each count.`;
  return [{ code: 'alpha-exceeded', message }];
}

/** `interims` is the number of looks that are not final. */
export function meetingWarnings(looks: readonly CountLook[], interims: number): Warning[] {
  const met = looks.findIndex(
    ({ size, efficacy, futility }, k) => k < interims && futility >= Math.min(efficacy - 1, size),
  );
  const message = `No count lies between the bounds at look ${met + 1}, so every trial that obeys them stops by then.`;
  return met < 0 ? [] : [{ code: 'bounds-meet', message }];
}
