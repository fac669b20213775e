// A design in whole subjects and events, and the power that those numbers give.

import type { DesignResult, Rounded, SequentialSpec } from '../../../schemas/design/design.ts';
import type { Endpoint, LookPlan, Recruitment } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { crossingAlong, crossingUnder } from '../../sequential/crossing.ts';
import type { ZDistribution } from '../../sequential/distribution.ts';
import type { BoundScales } from '../bounds/scales.ts';
import { fractionAtSize, sizeAtFraction } from '../bounds/scales.ts';
import { spendingTimesOf } from '../bounds/spending-times.ts';
import { endingTimes } from '../looks.ts';
import { observedBounds } from '../monitoring/observed-bounds.ts';
import type { Timing } from '../monitoring/timing.ts';
import { wholeEventsAtDates } from './events-at-dates.ts';
import { criticalZ } from './sizing.ts';
import { type RoundingRule, wholeArms, wholeCounts, withTotal } from './whole-arms.ts';
import { wholeAtDates, wholeEvents } from './whole-events.ts';

type RoundedLook = Rounded['looks'][number];

export function wholeSubjects(
  endpoint: Endpoint,
  sizes: readonly number[],
  rule: RoundingRule = {},
): RoundedLook[] | undefined {
  if (endpoint.arms === 1) {
    return wholeCounts(sizes, rule.maxSampleSize)?.map((count) => ({ treatment: count, sampleSize: count }));
  }
  return wholeArms(endpoint.shares, sizes, rule)?.map((arms) => withTotal(arms, rule.treatments));
}

/** The size at the planned allocation that has the same information. */
export function equivalentSize(
  endpoint: Endpoint,
  { control, treatment, sampleSize, events, information }: RoundedLook,
): number {
  if (information !== undefined) return information;
  if (events === undefined && control && treatment && endpoint.informationOfArms) {
    return endpoint.sizeAt(endpoint.informationOfArms({ control, treatment }));
  }
  return events ?? sampleSize ?? Number.NaN;
}

/** The looks of a design in whole numbers. Undefined when there are too few for them to be distinct. */
export function wholeLooks(
  rule: RoundingRule,
  result: DesignResult,
  scales: BoundScales,
  recruitment?: Recruitment,
): RoundedLook[] | undefined {
  const { endpoint } = scales;
  if (endpoint.unit === 'events') return wholeEvents(endpoint, result, rule, recruitment);
  if (endpoint.unit === 'information') return wholeAtDates(endpoint, result, rule);
  return wholeSubjects(
    endpoint,
    result.looks.map((look) => sizeAtFraction(scales, look.fraction)),
    rule,
  );
}

/** A trial that is run at whole numbers: when monitoring takes its looks to fall, and its z under the design effect. */
export function atWholeNumbers(
  looks: readonly RoundedLook[],
  scales: BoundScales,
  { inflationFactor, zAlpha }: Pick<LookPlan, 'inflationFactor' | 'zAlpha'>,
): { timing: Timing; distributionAt(effect: number): ZDistribution } {
  const { endpoint, maxSize } = scales;
  const fractions = looks.map((look) => fractionAtSize(scales, equivalentSize(endpoint, look)));
  return {
    timing: { fractions, times: endingTimes(fractions) },
    distributionAt: (effect) =>
      endpoint.zDistribution({ fractions, maxSize, inflationFactor, zAlpha }, effect),
  };
}

export function roundDesign(
  spec: SequentialSpec,
  result: DesignResult,
  scales: BoundScales,
  recruitment?: Recruitment,
): Rounded | undefined {
  const looks =
    spec.lookTimes && recruitment && scales.endpoint.unit === 'events'
      ? wholeEventsAtDates(spec, result, scales.endpoint, recruitment)
      : wholeLooks(spec, result, scales, recruitment);
  if (!looks) return undefined;
  const { drift, information, inflationFactor } = result;
  const { timing, distributionAt } = atWholeNumbers(looks, scales, {
    inflationFactor,
    zAlpha: criticalZ(spec),
  });
  if (spec.spendingTimes) timing.times = spendingTimesOf(spec);
  const { boundary, densities } = observedBounds({ spec, drift, information, looks: result.looks }, timing);
  const distribution = distributionAt(scales.endpoint.scale.designEffect);
  const traced = 'drift' in distribution && Math.abs(densities[0].theta - distribution.drift) < 1e-11;
  const { benefit } = traced ? crossingAlong(boundary, densities) : crossingUnder(boundary, distribution);
  return { looks, power: Math.min(1, sum(benefit)) };
}
