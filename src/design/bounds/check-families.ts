// What a schema cannot say about bounds: lengths that match the looks, and parameters that make sense.

import type { Efficacy, Futility, Harm } from '../../../schemas/design/families.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid, quoted } from '../../refusal.ts';
import type { Sides } from '../../sequential/boundary.ts';
import { smallestXiGalloGamma } from '../../sequential/spending.ts';

export function checkLength(pointer: string, values: readonly unknown[], wanted: number, each: string): void {
  if (values.length === wanted) return;
  const field = last(pointer.split('/'));
  throw invalid(
    pointer,
    `${field} has ${values.length} ${values.length === 1 ? 'entry' : 'entries'}, but needs ${wanted}: one for each ${each}.`,
  );
}

function checkCumulative(at: string, shares: readonly number[], looks: number): void {
  checkLength(`${at}/cumulative`, shares, looks, 'look');
  shares.forEach((share, k) => {
    const rising = k === 0 || share >= shares[k - 1];
    if (rising && (share === 1) === (k === looks - 1)) return;
    throw invalid(
      `${at}/cumulative/${k}`,
      `cumulative is ${share} at look ${k + 1}. These are shares of the error: they never fall, and they reach 1 at the last look and not before.`,
    );
  });
}

function checkPoints(at: string, [first, second]: readonly { time: number; share: number }[]): void {
  const field = (['time', 'share'] as const).find((name) => second[name] <= first[name]);
  if (!field) return;
  throw invalid(
    `${at}/points/1/${field}`,
    `${field} is ${second[field]} at the second point, after ${first[field]}. Spending is cumulative, so it must be larger.`,
  );
}

/** Refuses a family that is no spending function for this `total` in one tail. */
export function checkSpendable(bound: Efficacy | Futility, total: number, at: string): void {
  if (bound.family !== 'xi-gallo') return;
  const smallest = smallestXiGalloGamma(bound.method, total);
  if (bound.gamma > smallest || (bound.method === 1 && bound.gamma === 0.5)) return;
  throw invalid(
    `${at}/gamma`,
    `gamma is ${bound.gamma}, but with method ${bound.method} the error spent rises with time only from a gamma of ${quoted(smallest)}. Raise gamma${bound.method < 3 ? ', or use a later method' : ''}.`,
  );
}

/** Checks what all bounds have, and puts `skipLooks` in one form. `at` is the bound's pointer. */
export function normaliseBound<Bound extends Efficacy | Futility>(
  bound: Bound,
  looks: number,
  at: string,
): Bound {
  if ('cumulative' in bound) checkCumulative(at, bound.cumulative, looks);
  if ('points' in bound) checkPoints(at, bound.points);
  const skipped = bound.skipLooks ?? [];
  const late = skipped.findIndex((look) => look >= looks);
  if (late >= 0) {
    throw invalid(
      `${at}/skipLooks/${late}`,
      `skipLooks names look ${skipped[late]}, but only interim looks can be skipped, and there are ${looks - 1}.`,
    );
  }
  return { ...bound, skipLooks: skipped.length ? [...new Set(skipped)].sort((a, b) => a - b) : undefined };
}

export function normaliseEfficacy(efficacy: Efficacy, looks: number, at = '/efficacy'): Efficacy {
  if (efficacy.family === 'shape') checkLength(`${at}/z`, efficacy.z, looks, 'look');
  if (efficacy.family === 'fixed') checkLength(`${at}/values`, efficacy.values, looks - 1, 'interim look');
  return normaliseBound(efficacy, looks, at);
}

export function normaliseHarm(harm: Harm, looks: number, sides: Sides): Harm {
  if (sides === 2) {
    throw invalid(
      '/harm',
      'harm was given, but with sides: 2 the efficacy bound already stops for harm in the other tail. Give sides: 1 and half the alpha.',
    );
  }
  checkSpendable(harm, harm.alpha, '/harm');
  return normaliseBound(harm, looks, '/harm');
}
