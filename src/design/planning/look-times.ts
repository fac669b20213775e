// Looks at calendar times. They become shares of the information under the design effect, as all looks are.

import type { DesignRequest, DesignSpec } from '../../../schemas/design/design-request.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { Endpoint, LookPlan } from '../../endpoints/endpoint.ts';
import { endingAt, endpointOf } from '../../endpoints/index.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted, repointed } from '../../refusal.ts';
import type { ZDistribution } from '../../sequential/distribution.ts';
import { checkLength } from '../bounds/check-families.ts';
import { fractionAtSize, sizeAtFraction } from '../bounds/scales.ts';
import { checkSpacing, lookFractions, SMALLEST_GAP } from '../looks.ts';
import { type LookDates, scheduleOf } from './schedule.ts';
import { givenSize, sizeField } from './sizing.ts';
import type { SolvedDesign } from './solve.ts';
import { withStatedSubjects } from './stated-subjects.ts';

/** Rounds of solving for the size and finding the looks again, which each gain two digits or so. */
const SETTLING = { rounds: 40, tolerance: 1e-9 };

function fractionsAt(dates: LookDates, endpoint: Endpoint, maxSize: number): number[] {
  const recruitment = endpoint.calendar?.recruit(maxSize);
  const sizes = recruitment ? scheduleOf(recruitment, [], endpoint.scale.designEffect, dates).sizes : [];
  const fractions = sizes.map((size, k) =>
    k === sizes.length - 1 ? 1 : size && fractionAtSize({ endpoint, maxSize }, size),
  );
  const waits = (k: number): boolean =>
    sizes[k] === dates.minimumEvents?.[k] || sizes[k - 1] === dates.minimumEvents?.[k - 1];
  const flat = fractions.findIndex(
    (fraction, k) => k > 0 && fraction - fractions[k - 1] < SMALLEST_GAP && sizes[k] > sizes[k - 1],
  );
  if (flat > 0 && endpoint.informationFromData) {
    throw noAnswer(
      `/lookTimes/${flat}`,
      `Look ${flat + 1} adds events but next to no information to this test, as when every subject has already been followed to the test’s time. Move look ${flat} earlier, or leave one of them out.`,
    );
  }
  checkSpacing(
    fractions,
    (k) => (dates.minimumEvents && waits(k) ? '/minimumEvents' : `/lookTimes/${k}`),
    noAnswer,
  );
  return fractions;
}

/** The study ends at the last time, or when the stated subjects have given the last of `minimumEvents`. */
function datedEndpoint(request: DesignRequest, lookTimes: readonly number[]): EndpointSpec {
  const waitsFor = request.minimumEvents?.at(-1);
  const onTime = endingAt(request.endpoint, last(lookTimes), Boolean(waitsFor));
  if (!onTime) {
    throw invalid(
      '/lookTimes',
      `lookTimes needs an endpoint with dates, and a ${request.endpoint.type} one has none. Give looks.`,
    );
  }
  if (!waitsFor) return onTime;
  const endpoint = endpointOf(onTime);
  const subjects = request.maxSampleSize;
  const recruitment =
    endpoint.unit === 'events' &&
    subjects &&
    endpoint.calendar?.recruit(endpoint.calendar.eventsFrom(subjects));
  const reached = recruitment ? recruitment.timeOf(waitsFor, endpoint.scale.designEffect) : 0;
  if (reached === undefined) {
    throw noAnswer(
      `/minimumEvents/${lookTimes.length - 1}`,
      `minimumEvents ends at ${waitsFor}, which ${subjects} subjects would never give. Lower it, or raise maxSampleSize.`,
    );
  }
  return endingAt(request.endpoint, Math.max(last(lookTimes), reached)) ?? onTime;
}

function isSettled(request: DesignRequest, endpoint: Endpoint): boolean {
  return (
    givenSize(request, endpoint) !== undefined ||
    (endpoint.calendar?.fixedEnd !== undefined && !request.minimumEvents)
  );
}

function withDates(given: DesignRequest, lookTimes: readonly number[]): DesignSpec {
  const k = lookTimes.findIndex((time, j) => j > 0 && time <= lookTimes[j - 1]);
  if (k > 0)
    throw invalid(
      `/lookTimes/${k}`,
      `lookTimes must increase, but ${lookTimes[k]} follows ${lookTimes[k - 1]}.`,
    );
  if (given.minimumEvents) checkLength('/minimumEvents', given.minimumEvents, lookTimes.length, 'look');
  const minimumEvents = given.minimumEvents?.some((count) => count > 0) ? given.minimumEvents : undefined;
  const request = { ...given, minimumEvents, endpoint: datedEndpoint(given, lookTimes) };
  const endpoint = endpointOf(withStatedSubjects(request));
  sizeField(request, endpoint);
  if (minimumEvents && endpoint.unit !== 'events') {
    throw invalid('/minimumEvents', 'minimumEvents needs a trial that is sized in events. Leave it out.');
  }
  const settled = isSettled(request, endpoint);
  // Where they depend on a size that is still to be found, planning starts from the shares of time.
  const looks = settled
    ? fractionsAt(request, endpoint, givenSize(request, endpoint) ?? 1)
    : lookTimes.map((time) => time / last(lookTimes));
  const sent = given.looks ?? looks;
  const agree = (fraction: number, j: number): boolean => !settled || Math.abs(fraction - looks[j]) < 1e-6;
  if (typeof sent === 'object' && sent.length === looks.length && last(sent) === 1 && sent.every(agree)) {
    return { ...request, looks };
  }
  throw invalid(
    '/lookTimes',
    'Both looks and lookTimes were given, and they differ. Give one. For a look at the later of a time and an event count, give lookTimes with minimumEvents.',
  );
}

/** The request with its looks as fractions, however they were stated. */
export function withLookFractions(request: DesignRequest): DesignSpec {
  const { looks, lookTimes } = request;
  const stated = (pointer: string): string => pointer.replace('/endpoint/studyDuration', '/lookTimes');
  if (lookTimes) return repointed(stated, () => withDates(request, lookTimes));
  if (request.minimumEvents)
    throw invalid('/minimumEvents', 'minimumEvents needs lookTimes. Without them, give looks and maxEvents.');
  if (looks !== undefined) return { ...request, looks: lookFractions(looks) };
  throw invalid(
    '/looks',
    'looks is missing, but it must be a count such as 3, or a list of fractions such as [0.5, 1]. For looks at calendar times, give lookTimes.',
  );
}

/** The looks and the spending times of a design of this size. */
function timingAt(spec: DesignSpec, endpoint: Endpoint, maxSize: number): DesignSpec {
  const looks =
    spec.lookTimes && !isSettled(spec, endpoint) ? fractionsAt(spec, endpoint, maxSize) : spec.looks;
  if (spec.spendingTimes !== 'calendar' || !endpoint.calendar) return { ...spec, looks };
  const sizes = looks.map((fraction) => sizeAtFraction({ endpoint, maxSize }, fraction));
  const { times = looks } = scheduleOf(
    endpoint.calendar.recruit(maxSize),
    sizes,
    endpoint.scale.designEffect,
    spec,
  );
  return { ...spec, looks, spendingTimes: times.map((time) => time / last(times)) };
}

/** Solves a design whose looks or spending times may depend on its size. The spec that it gives has both as lists. */
export function solveWithDates(
  stated: DesignSpec,
  endpoint: Endpoint,
  solve: (spec: DesignSpec, endpoint: Endpoint) => SolvedDesign,
): { spec: DesignSpec; solved: SolvedDesign } {
  const byCalendar = stated.spendingTimes === 'calendar';
  if (!stated.lookTimes && !byCalendar) return { spec: stated, solved: solve(stated, endpoint) };
  const shares = stated.lookTimes?.map((time, _, all) => time / last(all)) ?? stated.looks;
  let spec: DesignSpec = byCalendar ? { ...stated, spendingTimes: shares } : stated;
  const figures = ({ looks, spendingTimes }: DesignSpec): number[] => [
    ...looks,
    ...(Array.isArray(spendingTimes) ? spendingTimes : []),
  ];
  for (let round = 0; round < SETTLING.rounds; round++) {
    const solved = solve(spec, endpoint);
    const waitsFor = stated.minimumEvents?.at(-1) ?? 0;
    const next = timingAt(stated, endpoint, Math.max(solved.maxSize, waitsFor));
    const before = figures(spec);
    if (figures(next).every((value, i) => Math.abs(value - before[i]) < SETTLING.tolerance)) {
      if (waitsFor <= solved.maxSize * (1 + 1e-9)) return { spec, solved };
      throw noAnswer(
        `/minimumEvents/${spec.looks.length - 1}`,
        `minimumEvents ends at ${waitsFor}, but the design has ${quoted(solved.maxSize)} events at its last time. To wait for more, state the subjects with maxSampleSize.`,
      );
    }
    spec = next;
  }
  throw noAnswer(
    '/lookTimes',
    `The size and the times of the looks did not settle in ${SETTLING.rounds} rounds. State the size.`,
  );
}

/** The distribution of z, against the planned bounds, at looks that keep their dates and so have other `sizes`. */
export function distributionAtSizes(
  endpoint: Endpoint,
  plan: LookPlan,
  sizes: readonly number[],
  effect: number,
): ZDistribution {
  const distribution = endpoint.zDistribution({ ...plan, sizes }, effect);
  if (!('drift' in distribution)) return distribution;
  return {
    information: plan.fractions,
    mean: sizes.map((size) => distribution.drift * Math.sqrt(size / plan.maxSize)),
  };
}
