// A design in whole subjects and events, and the power that those numbers give.

import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { DesignResult, Rounded, SequentialSpec } from '../../../schemas/design/design.ts';
import type { Endpoint, LookPlan, Recruitment } from '../../endpoints/endpoint.ts';
import { last, sum } from '../../numerics/arrays.ts';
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
import {
  fillsArms,
  finalArms,
  type RoundingRule,
  shareOfArms,
  wholeArms,
  wholeCounts,
} from './whole-arms.ts';

type RoundedLook = Rounded['looks'][number];

/** Rounding may put the last look this much later, as a share of the study's length. */
const TOLERATED_DELAY = 0.01;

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

/**
 * Accrual keeps its dates and changes pace just enough for whole arms; the looks then move with the events.
 * Where the hazard tails off, the event that rounding adds would take very long or never come. It then comes from
 * more subjects, or is not added if the subjects were stated.
 */
export function wholeEvents(
  endpoint: Endpoint,
  result: DesignResult,
  rule: RoundingRule,
  recruitment?: Recruitment,
): RoundedLook[] | undefined {
  const planned = result.looks.map((look) => look.events ?? 0);
  let events = wholeCounts(planned, rule.maxEvents);
  const subjects = result.sampleSize?.max;
  if (!events || !recruitment || subjects === undefined) return events?.map((count) => ({ events: count }));
  const { shares, scale } = endpoint;
  const recruitmentOf = (arms: Arms): Recruitment =>
    recruitment.scaled((arms.control + arms.treatment) / subjects);
  // An accrual that comes to a whole number of subjects states them as surely as maxSampleSize does.
  const isWhole =
    rule.rounding !== 'keep-ratio' && Math.abs(subjects - Math.round(subjects)) < 1e-9 * subjects;
  let final = finalArms(shares, subjects, isWhole ? { maxSampleSize: Math.round(subjects) } : rule);
  const end = recruitment.timeOf(last(planned), scale.designEffect) ?? Infinity;
  if (
    (recruitmentOf(final).timeOf(last(events), scale.designEffect) ?? Infinity) >
    end * (1 + TOLERATED_DELAY)
  ) {
    final = finalArms(shares, (subjects * last(events)) / last(planned), rule);
    const inTime = (last(planned) * (final.control + final.treatment)) / subjects;
    events = wholeCounts(planned, rule.maxEvents ?? inTime);
  }
  const whole = recruitmentOf(final);
  const total = final.control + final.treatment;
  if (!fillsArms(final, shares)) return undefined;
  return events?.map((count, k) => {
    const time = whole.timeOf(count, scale.designEffect);
    const share =
      time === undefined || k === planned.length - 1 ? 1 : Math.min(1, whole.subjectsAt(time) / total);
    return { ...withTotal(shareOfArms(final, share, shares, rule)), events: count, time };
  });
}

/** For a size in information: accrual keeps its dates and changes pace just enough for whole arms, and so do the looks. */
function wholeAtDates(
  endpoint: Endpoint,
  result: DesignResult,
  rule: RoundingRule,
): RoundedLook[] | undefined {
  const { shares } = endpoint;
  const subjects = result.sampleSize?.max ?? 0;
  const final = finalArms(shares, subjects, rule);
  if (!fillsArms(final, shares)) return undefined;
  return result.looks.map(({ sampleSize = 0, information, time }) => ({
    ...withTotal(shareOfArms(final, sampleSize / subjects, shares, rule)),
    information: (information * (final.control + final.treatment)) / subjects,
    time,
  }));
}

function withTotal({ control, treatment }: Arms, treatments = 1): RoundedLook {
  if (control === 0 && treatment > 0) return { treatment, sampleSize: treatment };
  return { control, treatment, sampleSize: control + treatments * treatment };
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
