// What the looks still to come may show under a true effect, given the latest look.
import { byLook } from '../../design/bounds/alternative.ts';
import { type BoundScales, informationAt } from '../../design/bounds/scales.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { conditionalPowerUnder } from '../../sequential/conditional.ts';
import type { LookStatistic } from '../statistics/look-statistic.ts';

/** A trial at its latest look. */
export interface Interim {
  scales: BoundScales;
  /** The design's, under its design effect. */
  drift: number;
  /** The drift under any effect with the design's variances, as its operating characteristics take it. */
  plannedDriftAt(effect: number): number;
  fraction: number;
  statistic: LookStatistic;
}

/** Effects are on the endpoint's scale, and `trend` is the one that the data so far show. */
export interface Outlook {
  /** The chance of crossing the upper efficacy bound at one of the `later` looks. */
  powerAt(later: Boundary, effect: number | 'trend'): number;
  /** The drift of z from here on that stands for the effect, in reaching the bound `z` at `fraction`. */
  driftAt(effect: number | 'trend', end: { fraction: number; z: number }): number;
  /** The size that would give the maximum information, where that is not in proportion to the information so far. */
  targetSize?: number;
  /** Refuses an effect that the subjects still to come cannot have. */
  checkEffect?(effect: number, pointer: string): void;
}

/** Z goes on as Brownian motion, with the drift that `driftAt` gives an effect. */
export function brownianOutlook(
  { fraction, statistic: { z } }: Interim,
  driftAt: (effect: number) => number,
): Outlook {
  const drift = (effect: number | 'trend'): number =>
    effect === 'trend' ? z / Math.sqrt(fraction) : driftAt(effect);
  return {
    driftAt: drift,
    powerAt: (later, effect) => conditionalPowerUnder(later, { drift: drift(effect) }, fraction, z),
  };
}

/** The design's drift for each unit of θ is corrected by the variance that the data show, which is taken to last. */
export function usualOutlook(interim: Interim): Outlook {
  const { scales, drift, fraction, statistic } = interim;
  const { scale, singleDrift } = scales.endpoint;
  const planned = informationAt(scales, fraction);
  const perTheta =
    (drift / scale.toTheta(scale.designEffect)) * Math.sqrt((statistic.information ?? planned) / planned);
  const outlook = brownianOutlook(interim, (effect) => perTheta * scale.toTheta(effect));
  if (singleDrift) return outlook;
  return {
    ...outlook,
    powerAt(later, effect): number {
      if (effect === 'trend' || effect === scale.nullEffect) return outlook.powerAt(later, effect);
      const distribution = byLook(scales, effect).at([fraction, ...later.information]);
      return conditionalPowerUnder(later, distribution, fraction, statistic.z);
    },
  };
}
