// A stated futility threshold (DeMets and Ware) as a z value.

import type { Futility } from '../../../schemas/design/families.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer } from '../../refusal.ts';
import type { Boundary, Sides } from '../../sequential/boundary.ts';
import { conditionalPowerUnder } from '../../sequential/conditional.ts';
import { FLAT_PRIOR, predictivePower } from '../../sequential/predictive-power.ts';
import type { Alternative } from './alternative.ts';
import { zAtEffect } from './scales.ts';

export type FixedFutility = Extract<Futility, { family: 'fixed' }>;

/** Whether a threshold is a chance of crossing the bounds ahead, and so costs a search. */
export function restsOnLaterBounds({ scale }: FixedFutility): boolean {
  return scale === 'conditional-power' || scale === 'predictive-power';
}

export interface ThresholdContext {
  sides: Sides;
  alternative: Alternative;
}

function zAtPower(
  futility: FixedFutility,
  k: number,
  fraction: number,
  alternative: Alternative,
  later: Boundary,
): number {
  const target = upperQuantile(futility.values[k] ?? 0);
  const root = Math.sqrt(fraction);
  const distribution = alternative.at([fraction, ...later.information]);
  const powerAt = (z: number): number =>
    futility.scale === 'predictive-power'
      ? predictivePower(later, { information: fraction, score: z * root }, FLAT_PRIOR)
      : conditionalPowerUnder(
          later,
          futility.assuming === 'trend' ? { drift: z / root } : distribution,
          fraction,
          z,
        );
  return findRoot((z) => target - upperQuantile(powerAt(z)), {
    sought: 'a futility bound',
    start: 0,
    slope: root,
    residual: 1e-7,
    failure: () =>
      noAnswer(
        `/futility/values/${k}`,
        `No z at look ${k + 1} has a ${futility.scale.replace('-', ' ')} of ${futility.values[k]}. Choose a value further from 0 and 1.`,
      ),
  });
}

/** The threshold of interim look k at `fraction`. `later` gives the looks that conditional power counts. */
export function thresholdZ(
  futility: FixedFutility,
  k: number,
  fraction: number,
  context: ThresholdContext,
  later: () => Boundary,
): number {
  const value = futility.values[k] ?? null;
  if (value === null) return -Infinity;
  switch (futility.scale) {
    case 'z':
      return value;
    case 'p':
      return upperQuantile(value / (futility.sides ?? context.sides));
    case 'effect':
      return zAtEffect(context.alternative.scales(), value, fraction);
    case 'conditional-power':
    case 'predictive-power': {
      const ahead = later();
      return ahead.information.length === 0
        ? -Infinity
        : zAtPower(futility, k, fraction, context.alternative, ahead);
    }
  }
}
