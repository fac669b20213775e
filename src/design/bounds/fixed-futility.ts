// A stated futility threshold (DeMets and Ware) as a z value.

import type { Futility } from '../../../schemas/design/families.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer } from '../../refusal.ts';
import type { Boundary, Sides } from '../../sequential/boundary.ts';
import { conditionalPowerUnder } from '../../sequential/conditional.ts';
import type { Alternative } from './alternative.ts';
import { zAtEffect } from './scales.ts';

export type FixedFutility = Extract<Futility, { family: 'fixed' }>;

export interface ThresholdContext {
  sides: Sides;
  alternative: Alternative;
}

function zAtConditionalPower(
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
    conditionalPowerUnder(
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
        `No z at look ${k + 1} has a conditional power of ${futility.values[k]}. Choose a value further from 0 and 1.`,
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
      return upperQuantile(value / context.sides);
    case 'effect':
      return zAtEffect(context.alternative.scales(), value, fraction);
    case 'conditional-power': {
      const ahead = later();
      return ahead.information.length === 0
        ? -Infinity
        : zAtConditionalPower(futility, k, fraction, context.alternative, ahead);
    }
  }
}
