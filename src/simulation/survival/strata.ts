// The subjects of a survival trial, as one cohort for each stratum.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { AccrualPeriod } from '../../endpoints/endpoint.ts';
import type { Population } from '../../endpoints/survival/population.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Random } from '../../numerics/random.ts';
import { Cohort } from './cohort.ts';
import { EventDates } from './event-dates.ts';
import { asPieces } from './hazards.ts';

export interface Enrolment {
  population: Population;
  arms: Arms;
  accrual: AccrualPeriod[];
}

export class Strata {
  readonly cohorts: Cohort[];
  readonly events: EventDates;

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
    this.events = new EventDates(arms.control + arms.treatment);
  }

  draw(random: Random): void {
    this.events.clear();
    for (const cohort of this.cohorts) cohort.draw(random, this.events);
  }

  closeEntry(date: number): void {
    this.events.clear();
    for (const cohort of this.cohorts) cohort.closeEntry(date, this.events);
  }

  /** With too few events it is the date of the last, and with none that of the last entry. */
  dateOfEvent(number: number): number {
    const { cohorts, events } = this;
    if (events.count === 0) return Math.max(...cohorts.map((cohort) => cohort.lastEntry()));
    return events.dateOf(Math.min(number, events.count));
  }
}
