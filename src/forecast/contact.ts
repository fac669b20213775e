// Whether a subject last seen before the cutoff is lost, or only between visits.
import type { Warning } from '../../schemas/common.ts';
import type { StartingBelief } from './belief.ts';

/** One entry for each subject who entered by the cutoff. `days` runs from the day of entry, which is 0. */
export interface BlindedSubjects {
  entry: Float64Array;
  days: Float64Array;
  event: Float64Array;
}

/** Times that were rounded, or counted from day 1, may fall this short of the cutoff. */
export const SWEPT_DAYS = 1.5;

/** Where subjects are seen only at visits, one who has missed about a quarter of a year is taken as lost. */
const VISIT_DAYS = 90;

/** A daily hazard of dropout that is never surprising: a tenth in a year. */
const ORDINARY_DROPOUT = 0.1 / 365.25;

/** Recent losses are too many at this multiple of those expected, and then this many standard deviations more. */
const SURGE = { multiple: 1.5, deviations: 4 };

/**
 * How long a subject may go unseen and still be at risk. Hardly at all, unless few were followed to the cutoff, or
 * far more were last seen shortly before it than dropout at its earlier pace explains. Visits do that, and so do
 * times in whole weeks.
 */
export function contactRule(
  { entry, days, event }: BlindedSubjects,
  cutoff: number,
  { followUpDays, dropoutHazard = 0 }: StartingBelief,
): { allowed: number; warnings: Warning[] } {
  let [censored, current] = [0, 0];
  const [recent, earlier] = [0, 1].map(() => ({ losses: 0, daysAtRisk: 0 }));
  for (let i = 0; i < days.length; i++) {
    const possible = Math.min(cutoff - entry[i], followUpDays);
    const [unseen, followed] = [possible - days[i], Math.min(days[i], possible)];
    const early = Math.min(followed, Math.max(0, possible - VISIT_DAYS));
    earlier.daysAtRisk += early;
    recent.daysAtRisk += followed - early;
    if (event[i] && unseen >= 0) continue;
    censored++;
    if (unseen <= SWEPT_DAYS) current++;
    else (unseen <= VISIT_DAYS ? recent : earlier).losses++;
  }
  const pace = Math.max(ORDINARY_DROPOUT, dropoutHazard, earlier.losses / (earlier.daysAtRisk || Infinity));
  const most = SURGE.multiple * pace * recent.daysAtRisk;
  if (2 * current >= censored && recent.losses <= most + SURGE.deviations * Math.sqrt(most + 1))
    return { allowed: SWEPT_DAYS, warnings: [] };
  const message = `Only ${current} of the ${censored} subjects without an event were followed to the cutoff. Those seen within ${VISIT_DAYS} days of it are taken as still at risk, and the rest as lost. Set contactDays to confirm or change that, and check the cutoff.`;
  return { allowed: VISIT_DAYS, warnings: [{ code: 'contact-assumed', message }] };
}
