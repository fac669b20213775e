// The subjects of a survival trial, as one cohort for each stratum.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { AccrualPeriod } from '../../endpoints/endpoint.ts';
import type { Population } from '../../endpoints/survival/population.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Random } from '../../numerics/random.ts';
import { Cohort } from './cohort.ts';
import { asPieces } from './hazards.ts';
import { selectRank } from './ordering.ts';

export interface Enrolment {
  population: Population;
  arms: Arms;
  accrual: AccrualPeriod[];
}

export class Strata {
  readonly cohorts: Cohort[];
  private readonly eventDates: Float64Array;

  /** Each stratum has its share of each arm, as nearly as whole subjects allow. */
  constructor({ population, arms, accrual }: Enrolment) {
    const { strata, maxFollowUp } = population;
    const before = (s: number, count: number): number =>
      Math.round(count * sum(strata.slice(0, s).map(({ share }) => share)));
    this.cohorts = strata.flatMap(({ control, treatment, dropout }, s) => {
      const [controls, treated] = [arms.control, arms.treatment].map(
        (count) => before(s + 1, count) - before(s, count),
      );
      if (controls + treated === 0) return [];
      return new Cohort({
        arms: { control: controls, treatment: treated },
        accrual,
        controlHazards: asPieces(control),
        treatmentHazards: asPieces(treatment),
        dropoutHazard: dropout.control,
        treatmentDropoutHazard: dropout.treatment,
        maxFollowUp,
      });
    });
    this.eventDates = new Float64Array(this.cohorts.length > 1 ? arms.control + arms.treatment : 0);
  }

  /** The events that would be seen with unending follow-up. */
  get eventCount(): number {
    let count = 0;
    for (const cohort of this.cohorts) count += cohort.eventCount;
    return count;
  }

  draw(random: Random): void {
    for (const cohort of this.cohorts) cohort.draw(random);
  }

  closeEntry(date: number): void {
    for (const cohort of this.cohorts) cohort.closeEntry(date);
  }

  eventsBy(date: number): number {
    let count = 0;
    for (const { eventDates, eventCount } of this.cohorts) {
      for (let i = 0; i < eventCount; i++) count += Number(eventDates[i] <= date);
    }
    return count;
  }

  /** As a cohort's. */
  dateOfEvent(count: number): number {
    const { cohorts, eventDates, eventCount } = this;
    if (cohorts.length === 1) return cohorts[0].dateOfEvent(count);
    if (eventCount === 0) return Math.max(...cohorts.map((cohort) => cohort.dateOfEvent(count)));
    let filled = 0;
    for (const cohort of cohorts) {
      eventDates.set(cohort.eventDates.subarray(0, cohort.eventCount), filled);
      filled += cohort.eventCount;
    }
    return selectRank(eventDates, Math.min(count, eventCount) - 1, 0, eventCount - 1);
  }
}
