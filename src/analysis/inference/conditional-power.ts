// What lies ahead of a trial that can go on: conditional and predictive power, and the size still needed.

import type { Analysis } from '../../../schemas/analysis/analysis.ts';
import type { AnalysisOptions } from '../../../schemas/analysis/analysis-request.ts';
import { byLook } from '../../design/bounds/alternative.ts';
import { informationAt } from '../../design/bounds/scales.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { checkSingleDrift } from '../../endpoints/single-drift.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import { conditionalPowerUnder } from '../../sequential/conditional.ts';
import { UNDER_NULL, type ZDistribution } from '../../sequential/distribution.ts';
import { FLAT_PRIOR, predictivePower } from '../../sequential/predictive-power.ts';
import type { AnalysisHistory } from '../history.ts';

export type PowerAhead = Pick<
  Analysis,
  'conditionalPower' | 'predictivePower' | 'targetSampleSize' | 'targetEvents'
>;

/** Refuses a named effect that the scale does not have. */
export function checkEffects(scale: EffectScale, { effects = [], prior }: AnalysisOptions): void {
  const check = (effect: number, pointer: string): void => {
    if (!scale.ratio || effect > 0) return;
    throw invalid(
      pointer,
      `An effect is ${effect}, but a ${scale.name} is above 0. Give the ratio, not its logarithm.`,
    );
  };
  for (const [i, effect] of effects.entries()) check(effect, `/effects/${i}`);
  if (prior) check(prior.mean, '/prior/mean');
}

/** The design's drift for each unit of θ, corrected by the variance that the data show. */
function driftPerTheta({ design, monitoring, statistics, counted }: AnalysisHistory): number {
  const { scale } = monitoring.scales.endpoint;
  const planned = informationAt(monitoring.scales, last(counted.information));
  const observed = last(statistics).information ?? planned;
  return (design.drift / scale.toTheta(scale.designEffect)) * Math.sqrt(observed / planned);
}

/** Information monitoring (Jennison 2022, 1.6b): n = γ̂ Imax. Without an estimate of γ, the design's size. */
function targetSize({ design, monitoring, statistics }: AnalysisHistory): PowerAhead {
  const { endpoint, maxSize } = monitoring.scales;
  const { sizePerInformation } = last(statistics);
  const estimated =
    sizePerInformation === undefined ? undefined : sizePerInformation * design.information.max;
  if (endpoint.unit === 'events') return { targetEvents: estimated ?? maxSize };
  return { targetSampleSize: estimated ?? (endpoint.unit === 'sampleSize' ? maxSize : undefined) };
}

export function powerAheadOf(history: AnalysisHistory, { effects, prior }: AnalysisOptions): PowerAhead {
  const { later } = history;
  if (!later) return targetSize(history);
  const { scales } = history.monitoring;
  const { scale, singleDrift } = scales.endpoint;
  const { z, fraction } = last(history.looks);
  const root = Math.sqrt(fraction);
  const perTheta = driftPerTheta(history);
  const driftAt = (effect: number): number => perTheta * scale.toTheta(effect);
  const powerUnder = (distribution: ZDistribution): number =>
    conditionalPowerUnder(later, distribution, fraction, z);
  const powerAt = (effect: number): number =>
    powerUnder(
      singleDrift ? { drift: driftAt(effect) } : byLook(scales, effect).at([fraction, ...later.information]),
    );
  if (prior) checkSingleDrift(scales.endpoint, 'A prior for the effect', '/prior');
  const belief = prior ? { mean: driftAt(prior.mean), precision: (perTheta * prior.sd) ** -2 } : FLAT_PRIOR;
  return {
    conditionalPower: {
      design: powerAt(scale.designEffect),
      trend: powerUnder({ drift: z / root }),
      null: powerUnder(UNDER_NULL),
      effects: effects?.map((effect) => ({ effect, power: powerAt(effect) })),
    },
    predictivePower: predictivePower(later, { information: fraction, score: z * root }, belief),
    ...targetSize(history),
  };
}
