// Solves for the accrual rate, the accrual time or the study's end that gives the information of a trial of counts.
import { last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted, type Refusal } from '../../refusal.ts';
import type { AccrualPeriod, Calendar, Recruitment } from '../endpoint.ts';
import { closeAt, scaleRates, timeWhen } from '../survival/accrual.ts';
import { accrualTime, subjectsBy } from '../survival/expected-events.ts';

/** Nearer than this to all that the subjects can give, the wait is out of all proportion. */
const ATTAINABLE_SHARE = 0.999;

/** The information by a calendar time, which may be Infinity, under the design effect or another. */
export type InformationCurve = (accrual: readonly AccrualPeriod[], time: number, effect?: number) => number;

interface Plan {
  accrual: AccrualPeriod[];
  end: number;
}

/** Rounding hides the date when it is many powers of ten from the time that a subject is followed. */
function noDate(): Refusal {
  return noAnswer(
    '/endpoint/accrual',
    'No date can be found, since the accrual would be over in an instant or the study would all but never end. Check that controlRate, the accrual rates and the times are in one unit of time.',
  );
}

function dateWhen(count: (time: number) => number, target: number, guess: number): number {
  return timeWhen(count, target, guess, noDate);
}

/** Sizes are information under the design effect. The looks keep their planned dates whatever the true effect. */
export class CountCalendar implements Calendar {
  private readonly accrual: AccrualPeriod[];
  private readonly followUp?: number;
  private readonly informationBy: InformationCurve;
  private latest?: Plan & { information: number };

  constructor(accrual: AccrualPeriod[], followUp: number | undefined, informationBy: InformationCurve) {
    this.accrual = accrual;
    this.followUp = followUp;
    this.informationBy = informationBy;
  }

  /** The study's end, where only the accrual rates are to be found. */
  get fixedEnd(): number | undefined {
    const end = accrualTime(this.accrual) + (this.followUp ?? Infinity);
    return end < Infinity ? end : undefined;
  }

  recruit(information: number): Recruitment {
    const most = this.mostInformation();
    if (information <= most) return this.recruitment(this.settle(information));
    const subjects = subjectsBy(this.accrual, Infinity);
    throw noAnswer(
      '/endpoint/accrual',
      `The design needs an information of ${quoted(information)}, but the ${quoted(subjects)} subjects of this accrual give at most ${quoted(most)} however long they are followed. Recruit more than ${Math.ceil((subjects * information) / most)} subjects, or give followUp to have the rates scaled.`,
    );
  }

  /** The information at the last look with this many subjects. */
  eventsFrom(subjects: number): number {
    const { accrual, followUp, fixedEnd } = this;
    if (followUp === undefined) {
      throw invalid(
        '/maxSampleSize',
        'Without followUp the accrual already fixes the subjects, and nothing fixes the study’s end. Give followUp, or leave maxSampleSize out.',
      );
    }
    if (fixedEnd !== undefined)
      return (this.informationBy(accrual, fixedEnd) * subjects) / subjectsBy(accrual, Infinity);
    const closing = dateWhen((time) => subjectsBy(accrual, time), subjects, subjects / last(accrual).rate);
    return this.ifClosedAt(closing);
  }

  /** The information under a true effect over that under the design effect, at the end of a trial of this size. */
  relativeInformation(information: number, effect: number): number {
    const { accrual, end } = this.settle(Math.min(information, this.mostInformation()));
    return this.informationBy(accrual, end, effect) / this.informationBy(accrual, end);
  }

  private mostInformation(): number {
    return this.followUp === undefined
      ? ATTAINABLE_SHARE * this.informationBy(this.accrual, Infinity)
      : Infinity;
  }

  private ifClosedAt(closing: number): number {
    return this.informationBy(closeAt(this.accrual, closing), closing + (this.followUp ?? 0));
  }

  private settle(information: number): Plan {
    if (this.latest?.information !== information) this.latest = { ...this.solve(information), information };
    return this.latest;
  }

  private solve(information: number): Plan {
    const { accrual, followUp, fixedEnd } = this;
    if (fixedEnd !== undefined) {
      return {
        accrual: scaleRates(accrual, information / this.informationBy(accrual, fixedEnd)),
        end: fixedEnd,
      };
    }
    if (followUp === undefined) {
      const end = dateWhen((time) => this.informationBy(accrual, time), information, accrualTime(accrual));
      return { accrual, end };
    }
    const closing = dateWhen((time) => this.ifClosedAt(time), information, information / last(accrual).rate);
    return { accrual: closeAt(accrual, closing), end: closing + followUp };
  }

  private recruitment({ accrual, end }: Plan): Recruitment {
    const atEnd = this.informationBy(accrual, end);
    const dates = new Map<number, number | undefined>();
    const dateOf = (information: number): number | undefined => {
      if (Math.abs(information / atEnd - 1) < 1e-11) return end;
      if (information > Math.max(atEnd, ATTAINABLE_SHARE * this.informationBy(accrual, Infinity)))
        return undefined;
      const guess = end * Math.sqrt(information / atEnd);
      return dateWhen((time) => this.informationBy(accrual, time), information, guess);
    };
    return {
      accrual,
      subjectsAt: (time) => subjectsBy(accrual, time),
      timeOf: (information) => {
        if (!dates.has(information)) dates.set(information, dateOf(information));
        return dates.get(information);
      },
      sizeBy: (time) => this.informationBy(accrual, time),
      scaled: (factor) => this.recruitment({ accrual: scaleRates(accrual, factor), end }),
    };
  }
}
