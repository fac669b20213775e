// Subjects and calendar time at each look of an event-driven trial.
import type { Recruitment } from '../../endpoints/endpoint.ts';

export interface Schedule {
  subjects: number[];
  /** Undefined when the last look's events would never come. */
  times?: number[];
}

/** The looks fall when their events have occurred, so their dates depend on the true effect. */
export function scheduleOf(recruitment: Recruitment, events: readonly number[], effect: number): Schedule {
  const times = events.map((count) => recruitment.timeOf(count, effect) ?? Number.MAX_VALUE);
  return {
    subjects: times.map((time) => recruitment.subjectsAt(time)),
    times: times.includes(Number.MAX_VALUE) ? undefined : times,
  };
}
