// The days on which numbers of events were reached, for a protocol that times its looks by events.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { isoDate } from '../values/date-text.ts';
import { cohortOf } from './cohort.ts';
import { eventsOf, followUpOf } from './follow-up.ts';
import { type Sheet, unread } from './sheet.ts';

/** 31 December 2200, the last day that a date can be. */
const LAST_DAY = 84_370;

/** The days of `earlier` looks, then the day of each count in cutoffEvents, over the arms that are analysed. */
export function withEventCutoffs(
  sheet: Sheet,
  query: RowQuery,
  earlier: readonly number[],
  oneArm: boolean,
): number[] {
  if (!query.cutoffEvents) return [...earlier];
  const cohort = cohortOf(unread(sheet), query, [Infinity], oneArm);
  const [{ days, firstDay }, event] = [followUpOf(cohort, query), eventsOf(cohort, query)];
  const eventDays = days
    .map((time, i) => cohort.entry[i] + Math.max(0, Math.ceil(time - firstDay)))
    .filter((_, i) => event[i])
    .sort();
  const cutoffs = [...earlier];
  query.cutoffEvents.forEach((count, k) => {
    const [day, before] = [eventDays[count - 1], cutoffs.at(-1) ?? -Infinity];
    if (!(day <= LAST_DAY)) {
      const held =
        day === undefined ? `the file has ${eventDays.length} events` : 'that event is after the year 2200';
      throw noAnswer(`/cutoffEvents/${k}`, `cutoffEvents asks for ${count} events, but ${held}.`);
    }
    if (day <= before) {
      throw invalid(
        `/cutoffEvents/${k}`,
        `Event ${count} is on ${isoDate(day)}, which is not after the look before it, on ${isoDate(before)}.`,
      );
    }
    cutoffs.push(day);
  });
  return cutoffs;
}
