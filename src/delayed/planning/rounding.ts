// A design for a delayed response in whole numbers, and the power that they give.

import type { DelayedPlan } from '../../../schemas/delayed/design.ts';
import type { BoundScales } from '../../design/bounds/scales.ts';
import { atWholeNumbers, wholeLooks } from '../../design/planning/rounding.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import type { Recruitment } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { driftOf } from '../../sequential/distribution.ts';
import { uncheckedRule } from '../monitoring/observed-rule.ts';
import { rejectionChance, stopsOf } from '../outcomes.ts';

/** Undefined when the trial has too few subjects or events for its looks to be distinct whole numbers. */
export function roundDelayed(
  design: DelayedPlan,
  { endpoint, maxSize }: BoundScales,
  recruitment?: Recruitment,
): DelayedPlan['rounded'] {
  const sizes = design.looks.map((look) => look.fraction * maxSize);
  const whole = wholeLooks(design.spec, design, { endpoint, maxSize }, recruitment);
  if (!whole) return undefined;
  const counts = whole.map((look) => look.events ?? look.sampleSize ?? 0);
  const looks = whole.map((look, k) => {
    const pipeline = Math.round(design.looks[k].withPipeline.fraction * maxSize - sizes[k]);
    return { ...look, pipeline: Math.max(0, Math.min(pipeline, last(counts) - counts[k] - 1)) };
  });
  const sizing = { inflationFactor: design.inflationFactor, zAlpha: criticalZ(design.spec) };
  const { timing, distributionAt } = atWholeNumbers(looks, { endpoint, maxSize }, sizing);
  const monitored = timing.fractions.map((information, k) => ({
    information,
    decidedAt: information + looks[k].pipeline / maxSize,
    time: timing.times[k],
  }));
  const drift = driftOf(distributionAt(endpoint.scale.designEffect));
  return { looks, power: rejectionChance(stopsOf(uncheckedRule(design, monitored), drift)) };
}
