// Size, subjects and calendar time at each look, under a true effect.
import type { DesignRequest } from '../../../schemas/design/design-request.ts';
import type { Endpoint, Recruitment } from '../../endpoints/endpoint.ts';

export interface Schedule {
  sizes: readonly number[];
  subjects: number[];
  /** Undefined when the last look's events would never come. */
  times?: number[];
}

export type LookDates = Pick<DesignRequest, 'lookTimes' | 'minimumEvents'>;

/** Looks fall when their `planned` events have occurred, or at their `dates`. The rest then depends on the effect. */
export function scheduleOf(
  recruitment: Recruitment,
  planned: readonly number[],
  effect: number,
  { lookTimes, minimumEvents }: LookDates = {},
): Schedule {
  const onTime = lookTimes?.map((time) => recruitment.sizeBy?.(time, effect) ?? Number.NaN);
  const sizes = onTime?.map((size, k) => Math.max(size, minimumEvents?.[k] ?? 0)) ?? planned;
  const times = sizes.map((size, k) =>
    lookTimes && size === onTime?.[k] ? lookTimes[k] : (recruitment.timeOf(size, effect) ?? Number.MAX_VALUE),
  );
  return {
    sizes,
    subjects: times.map((time) => recruitment.subjectsAt(time)),
    times: times.includes(Number.MAX_VALUE) ? undefined : times,
  };
}

/** Each look's information when it has other `sizes` than planned. A test with information of its own keeps the plan's. */
export function grownWith(
  { informationFromData }: Endpoint,
  information: readonly number[],
  planned: readonly number[],
  sizes: readonly number[],
): number[] {
  return information.map((value, k) => (informationFromData ? value : value * (sizes[k] / planned[k])));
}
