// What lies ahead of a trial that can go on: conditional and predictive power, and the size still needed.

import type { Analysis } from '../../../schemas/analysis/analysis.ts';
import type { AnalysisOptions } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { BoundScales } from '../../design/bounds/scales.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import type { MonitoredDesign } from '../../design/stored.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { checkSingleDrift, sequentialDrift } from '../../endpoints/single-drift.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import { FLAT_PRIOR, type NormalPrior, predictivePower } from '../../sequential/predictive-power.ts';
import { endpointAnalysis } from '../endpoints/index.ts';
import { type AnalysisHistory, obeyingFutility } from '../history.ts';
import type { LookStatistic } from '../statistics/look-statistic.ts';
import { ignoredFutilityPowerWarnings } from './futility-warnings.ts';
import { maximumOutlook } from './maximum-outlook.ts';
import { type Outlook, usualOutlook } from './outlook.ts';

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

export function outlookOf(
  design: MonitoredDesign & { inflationFactor?: number },
  scales: BoundScales,
  statistic: LookStatistic,
  fraction: number,
): Outlook {
  const { endpoint, maxSize } = scales;
  const { drift, inflationFactor = 1, spec } = design;
  const plannedDriftAt = (effect: number): number =>
    effect === endpoint.scale.designEffect
      ? drift
      : sequentialDrift(endpoint, maxSize, inflationFactor, effect, criticalZ(spec));
  const interim = { scales, drift, plannedDriftAt, fraction, statistic };
  return (
    endpointAnalysis(spec.endpoint).outlook?.(interim) ?? maximumOutlook(interim) ?? usualOutlook(interim)
  );
}

/** Information monitoring (Jennison 2022, 1.6b): n = γ̂ Imax. Without an estimate of γ, the design's size. */
function targetSize({ design, monitoring, statistics }: AnalysisHistory, outlook: Outlook): PowerAhead {
  const { endpoint, maxSize } = monitoring.scales;
  const { sizePerInformation } = last(statistics);
  const estimated =
    outlook.targetSize ??
    (sizePerInformation === undefined ? undefined : sizePerInformation * design.information.max);
  if (endpoint.unit === 'events') return { targetEvents: estimated ?? maxSize };
  // Subjects who are still being followed have more to give, so their number says little of the size needed.
  if (endpoint.calendar) return {};
  return { targetSampleSize: estimated ?? (endpoint.unit === 'sampleSize' ? maxSize : undefined) };
}

/** A step in θ, as a share of the design effect, over which the drift is as good as linear. */
const SLOPE_STEP = 1e-4;

/** A prior for the effect as one for the drift, by the slope of the drift at its centre. */
function priorForDrift(
  { mean, sd }: NonNullable<AnalysisOptions['prior']>,
  scale: EffectScale,
  driftAt: (effect: number) => number,
): NormalPrior {
  const step = SLOPE_STEP * scale.toTheta(scale.designEffect);
  const [below, above] = [-step, step].map((by) => driftAt(scale.toEffect(scale.toTheta(mean) + by)));
  return { mean: driftAt(mean), precision: ((sd * (above - below)) / (2 * step)) ** -2 };
}

/** Adds to `warnings`. */
export function powerAheadOf(
  history: AnalysisHistory,
  options: AnalysisOptions,
  warnings: Warning[],
): PowerAhead {
  const { effects, prior, obeyFutility } = options;
  const { scales } = history.monitoring;
  const { scale } = scales.endpoint;
  const { z, fraction } = last(history.looks);
  const outlook = outlookOf(history.design, scales, last(history.statistics), fraction);
  const unknown = scales.endpoint.componentsAt && !last(history.statistics).components;
  if (!history.later || unknown) return targetSize(history, outlook);
  for (const [i, effect] of (effects ?? []).entries()) outlook.checkEffect?.(effect, `/effects/${i}`);
  if (prior) {
    checkSingleDrift(scales.endpoint, 'A prior for the effect', '/prior');
    outlook.checkEffect?.(prior.mean, '/prior/mean');
  }
  const obeyed = history.later.information.length > 1 ? obeyingFutility(history)?.later : undefined;
  const later = (obeyFutility && obeyed) || history.later;
  const design = outlook.powerAt(later, scale.designEffect);
  if (obeyed && !obeyFutility) {
    warnings.push(...ignoredFutilityPowerWarnings(design, outlook.powerAt(obeyed, scale.designEffect)));
  }
  const end = { fraction: last(later.information), z: last(later.efficacy) };
  const belief = prior ? priorForDrift(prior, scale, (effect) => outlook.driftAt(effect, end)) : FLAT_PRIOR;
  return {
    conditionalPower: {
      design,
      trend: outlook.powerAt(later, 'trend'),
      null: outlook.powerAt(later, scale.nullEffect),
      effects: effects?.map((effect) => ({ effect, power: outlook.powerAt(later, effect) })),
    },
    predictivePower: scales.endpoint.weighted
      ? undefined
      : predictivePower(later, { information: fraction, score: z * Math.sqrt(fraction) }, belief),
    ...targetSize(history, outlook),
  };
}
