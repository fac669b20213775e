// A design in whole subjects and events, and the power that those numbers give.

import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { DesignResult, Rounded, SequentialSpec } from '../../../schemas/design/design.ts';
import type { Endpoint, Recruitment } from '../../endpoints/endpoint.ts';
import { sequentialDrift } from '../../endpoints/single-drift.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { crossing, crossingAlong } from '../../sequential/crossing.ts';
import type { BoundScales } from '../bounds/scales.ts';
import { endingTimes } from '../looks.ts';
import { observedBounds } from '../monitoring/observed-bounds.ts';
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

/** Undefined when the trial has too few subjects or events for its looks to be distinct whole numbers. */
export function roundDesign(
  spec: SequentialSpec,
  result: DesignResult,
  { endpoint, maxSize }: BoundScales,
  recruitment?: Recruitment,
): Rounded | undefined {
  const looks =
    endpoint.unit === 'events'
      ? wholeEvents(endpoint, result, recruitment)
      : wholeSubjects(
          endpoint,
          spec.looks.map((fraction) => fraction * maxSize),
        );
  if (!looks) return undefined;
  const fractions = looks.map((look) => equivalentSize(endpoint, look) / maxSize);
  const times = endingTimes(fractions);
  const { drift, information, inflationFactor } = result;
  const { boundary, densities } = observedBounds(
    { spec, drift, information, looks: result.looks },
    { fractions, times },
  );
  const finalSize = last(fractions) * maxSize;
  const finalDrift = sequentialDrift(
    endpoint,
    finalSize,
    inflationFactor,
    endpoint.scale.designEffect,
    criticalZ(spec),
  );
  const theta = finalDrift / Math.sqrt(last(fractions));
  const traced = Math.abs(densities[0].theta - theta) < 1e-11;
  const { benefit } = traced ? crossingAlong(boundary, densities) : crossing(boundary, theta);
  return { looks, power: Math.min(1, sum(benefit)) };
}
