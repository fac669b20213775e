// A design in whole subjects and events, and the power that those numbers give.

import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { DesignResult, Rounded, SequentialSpec } from '../../../schemas/design/design.ts';
import type { Endpoint, LookPlan, Recruitment } from '../../endpoints/endpoint.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { crossingAlong, crossingUnder } from '../../sequential/crossing.ts';
import type { ZDistribution } from '../../sequential/distribution.ts';
import type { BoundScales } from '../bounds/scales.ts';
import { fractionAtSize, sizeAtFraction } from '../bounds/scales.ts';
import { endingTimes } from '../looks.ts';
import { observedBounds } from '../monitoring/observed-bounds.ts';
import type { Timing } from '../monitoring/timing.ts';
import { criticalZ } from './sizing.ts';

type RoundedLook = Rounded['looks'][number];

/** Up, unless the value is whole but for rounding error. */
export function roundUp(value: number): number {
  return Math.ceil(value * (1 - 1e-11));
}

/** Up at the last look and to the nearest before it, kept increasing. Undefined when there are too few. */
export function wholeCounts(values: readonly number[]): number[] | undefined {
  const counts = values.map((value) => Math.max(1, Math.round(value * (1 + 1e-11))));
  counts[counts.length - 1] = roundUp(last(values));
  for (let k = counts.length - 2; k >= 0; k--) counts[k] = Math.min(counts[k], counts[k + 1] - 1);
  return counts[0] >= 1 ? counts : undefined;
}

function withTotal({ control, treatment }: Arms): RoundedLook {
  return { control, treatment, sampleSize: control + treatment };
}

export function wholeSubjects(
  { arms, shares }: Endpoint,
  sizes: readonly number[],
): RoundedLook[] | undefined {
  const treatment = wholeCounts(sizes.map((size) => size * shares.treatment));
  if (arms === 1) return treatment?.map((count) => ({ treatment: count, sampleSize: count }));
  const control = wholeCounts(sizes.map((size) => size * shares.control));
  return control && treatment?.map((count, k) => withTotal({ control: control[k], treatment: count }));
}

/** Accrual keeps its dates and speeds up just enough for whole arms; the looks then move with the events. */
export function wholeEvents(
  endpoint: Endpoint,
  result: DesignResult,
  recruitment?: Recruitment,
): RoundedLook[] | undefined {
  const events = wholeCounts(result.looks.map((look) => look.events ?? 0));
  const subjects = result.sampleSize?.max;
  if (!events || !recruitment || subjects === undefined) return events?.map((count) => ({ events: count }));
  const { shares, scale } = endpoint;
  const recruit = (size: number): { final: Arms; total: number; whole: Recruitment } => {
    const final = { control: roundUp(size * shares.control), treatment: roundUp(size * shares.treatment) };
    const total = final.control + final.treatment;
    return { final, total, whole: recruitment.scaled(total / subjects) };
  };
  const fewest = recruit(subjects);
  // Where follow-up has already drawn every event, the one that rounding adds must come from more subjects.
  const { final, total, whole } =
    fewest.whole.timeOf(last(events), scale.designEffect) === undefined
      ? recruit((subjects * last(events)) / (last(result.looks).events ?? 1))
      : fewest;
  return events.map((count, k) => {
    const time = whole.timeOf(count, scale.designEffect);
    const share =
      time === undefined || k === events.length - 1 ? 1 : Math.min(1, whole.subjectsAt(time) / total);
    const arms = {
      control: Math.round(share * final.control),
      treatment: Math.round(share * final.treatment),
    };
    return { ...withTotal(arms), events: count, time };
  });
}

/** The size at the planned allocation that has the same information. */
export function equivalentSize(
  endpoint: Endpoint,
  { control, treatment, sampleSize, events }: RoundedLook,
): number {
  if (events === undefined && control && treatment && endpoint.informationOfArms) {
    return endpoint.sizeAt(endpoint.informationOfArms({ control, treatment }));
  }
  return events ?? sampleSize ?? Number.NaN;
}

/** The looks of a design in whole numbers. Undefined when there are too few for them to be distinct. */
export function wholeLooks(
  result: DesignResult,
  scales: BoundScales,
  recruitment?: Recruitment,
): RoundedLook[] | undefined {
  const { endpoint } = scales;
  if (endpoint.unit === 'events') return wholeEvents(endpoint, result, recruitment);
  return wholeSubjects(
    endpoint,
    result.looks.map((look) => sizeAtFraction(scales, look.fraction)),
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
  const looks = wholeLooks(result, scales, recruitment);
  if (!looks) return undefined;
  const { drift, information, inflationFactor } = result;
  const { timing, distributionAt } = atWholeNumbers(looks, scales, {
    inflationFactor,
    zAlpha: criticalZ(spec),
  });
  const { boundary, densities } = observedBounds({ spec, drift, information, looks: result.looks }, timing);
  const distribution = distributionAt(scales.endpoint.scale.designEffect);
  const traced = 'drift' in distribution && Math.abs(densities[0].theta - distribution.drift) < 1e-11;
  const { benefit } = traced ? crossingAlong(boundary, densities) : crossingUnder(boundary, distribution);
  return { looks, power: Math.min(1, sum(benefit)) };
}
