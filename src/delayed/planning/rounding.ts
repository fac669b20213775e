// A design for a delayed response in whole numbers, and the power that they give.

import type { DelayedPlan } from '../../../schemas/delayed/design.ts';
import type { BoundScales } from '../../design/bounds/scales.ts';
import { endingTimes } from '../../design/looks.ts';
import { equivalentSize, wholeEvents, wholeSubjects } from '../../design/planning/rounding.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import type { Recruitment } from '../../endpoints/endpoint.ts';
import { sequentialDrift } from '../../endpoints/single-drift.ts';
import { last } from '../../numerics/arrays.ts';
import { uncheckedRule } from '../monitoring/observed-rule.ts';
import { rejectionChance, stopsOf } from '../outcomes.ts';

/** Undefined when the trial has too few subjects or events for its looks to be distinct whole numbers. */
export function roundDelayed(
  design: DelayedPlan,
  { endpoint, maxSize }: BoundScales,
  recruitment?: Recruitment,
): DelayedPlan['rounded'] {
  const sizes = design.looks.map((look) => look.fraction * maxSize);
  const whole =
    endpoint.unit === 'events' ? wholeEvents(endpoint, design, recruitment) : wholeSubjects(endpoint, sizes);
  if (!whole) return undefined;
  const counts = whole.map((look) => look.events ?? look.sampleSize ?? 0);
  const looks = whole.map((look, k) => {
    const pipeline = Math.round(design.looks[k].withPipeline.fraction * maxSize - sizes[k]);
    return { ...look, pipeline: Math.max(0, Math.min(pipeline, last(counts) - counts[k] - 1)) };
  });
  const fractions = looks.map((look) => equivalentSize(endpoint, look) / maxSize);
  const monitored = endingTimes(fractions).map((time, k) => ({
    information: fractions[k],
    decidedAt: fractions[k] + looks[k].pipeline / maxSize,
    time,
  }));
  const end = last(monitored).information;
  const { designEffect } = endpoint.scale;
  const drift = sequentialDrift(
    endpoint,
    end * maxSize,
    design.inflationFactor,
    designEffect,
    criticalZ(design.spec),
  );
  return { looks, power: rejectionChance(stopsOf(uncheckedRule(design, monitored), drift / Math.sqrt(end))) };
}
