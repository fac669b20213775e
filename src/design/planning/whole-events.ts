// A trial that is sized in events, in whole events and subjects.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { DesignResult, Rounded } from '../../../schemas/design/design.ts';
import type { Endpoint, Recruitment } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import {
  fillsArms,
  finalArms,
  type RoundingRule,
  shareOfArms,
  wholeCounts,
  withTotal,
} from './whole-arms.ts';

/** Rounding may put the last look this much later, as a share of the study's length. */
const TOLERATED_DELAY = 0.01;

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
): Rounded['looks'] | undefined {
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
export function wholeAtDates(
  endpoint: Endpoint,
  result: DesignResult,
  rule: RoundingRule,
): Rounded['looks'] | undefined {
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
