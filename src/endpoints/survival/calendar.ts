// Solves for the accrual rate, the accrual time or the study's end that gives a number of events.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted, type Refusal } from '../../refusal.ts';
import type { AccrualPeriod, Calendar, PooledSurvival, Recruitment } from '../endpoint.ts';
import { closeAt, scaleRates, timeWhen } from './accrual.ts';
import { accrualTime, subjectsBy } from './expected-events.ts';
import { averageHazardRatio, eventualShare, expectedEvents } from './incidence.ts';
import type { Population } from './population.ts';
import { ARMS, survivalIn } from './population.ts';
import type { Timeline } from './timeline.ts';

/** Nearer than this to all possible events, the waiting time is lost in rounding. */
const ATTAINABLE_SHARE = 1 - 1e-6;

export function attainableEvents(population: Population, accrual: readonly AccrualPeriod[]): number {
  return ATTAINABLE_SHARE * eventualShare(population) * subjectsBy(accrual, accrualTime(accrual));
}

export class SurvivalCalendar implements Calendar {
  /** The study's end, where the accrual is closed and only its rates are to be found. */
  readonly fixedEnd?: number;
  private readonly timeline: Timeline;
  private readonly populationAt: (effect: number) => Population;
  private most?: number;

  /** `populationAt` gives the timeline's own population at the design effect. */
  constructor(timeline: Timeline, populationAt: (effect: number) => Population) {
    const { accrual, followUp, studyDuration } = timeline;
    const duration = accrualTime(accrual);
    this.timeline = timeline;
    this.populationAt = populationAt;
    if (duration < Infinity) this.fixedEnd = followUp === undefined ? studyDuration : duration + followUp;
  }

  pooled(): PooledSurvival {
    const { population } = this.timeline;
    const overArms = (value: (arm: keyof Arms) => number): number =>
      sum(ARMS.map((arm) => population.shares[arm] * value(arm)));
    return {
      survival: (time) => overArms((arm) => survivalIn(population, arm, time)),
      dropoutHazard: overArms((arm) =>
        sum(population.strata.map(({ share, dropout }) => share * dropout[arm])),
      ),
      maxFollowUp: population.maxFollowUp,
    };
  }

  recruit(events: number): Recruitment {
    if (events > this.mostEvents()) throw this.tooFewSubjects(events);
    const { accrual, end } = this.settle(events);
    return this.recruitment(accrual, end);
  }

  eventsFrom(subjects: number): number {
    const { accrual, followUp, studyDuration } = this.timeline;
    const { fixedEnd } = this;
    if (fixedEnd !== undefined) {
      const entered = subjectsBy(accrual, Math.min(fixedEnd, accrualTime(accrual)));
      return this.eventsAtEnd(entered > 0 ? scaleRates(accrual, subjects / entered) : accrual, fixedEnd);
    }
    if ((followUp ?? studyDuration) === undefined) {
      throw invalid(
        '/maxSampleSize',
        'Without followUp the accrual already fixes the subjects, and nothing fixes the events. Give followUp, or maxEvents too; or leave maxSampleSize out.',
      );
    }
    const closing = timeWhen((time) => subjectsBy(accrual, time), subjects, subjects / last(accrual).rate);
    if (closing > (studyDuration ?? Infinity) * (1 + 1e-12)) {
      throw noAnswer(
        '/maxSampleSize',
        `maxSampleSize is ${subjects}, which this accrual reaches at time ${quoted(closing)}, after the study ends. Raise the rates, or end later.`,
      );
    }
    return this.eventsIfClosedAt(closing);
  }

  /** Infinity where the rates or the accrual time can grow without limit. */
  mostEvents(): number {
    const { population, accrual, followUp, studyDuration } = this.timeline;
    if (followUp !== undefined || this.fixedEnd !== undefined) return Infinity;
    this.most ??= studyDuration
      ? ATTAINABLE_SHARE * this.eventsIfClosedAt(studyDuration)
      : attainableEvents(population, accrual);
    return this.most;
  }

  /** The plan that gives this many events, which are at most `mostEvents`. */
  settle(events: number): { accrual: AccrualPeriod[]; end: number } {
    const { population, accrual } = this.timeline;
    const { fixedEnd } = this;
    const duration = accrualTime(accrual);
    if (fixedEnd !== undefined) {
      return { accrual: scaleRates(accrual, events / this.eventsAtEnd(accrual, fixedEnd)), end: fixedEnd };
    }
    if (duration < Infinity) {
      return {
        accrual,
        end: timeWhen((time) => expectedEvents(population, accrual, time), events, duration),
      };
    }
    const guess = Math.min(events / last(accrual).rate, (this.timeline.studyDuration ?? Infinity) / 2);
    const closing = timeWhen((time) => this.eventsIfClosedAt(time), events, guess);
    return { accrual: closeAt(accrual, closing), end: this.endAfter(closing) };
  }

  private endAfter(closing: number): number {
    return this.timeline.studyDuration ?? closing + (this.timeline.followUp ?? 0);
  }

  private eventsIfClosedAt(closing: number): number {
    const { population, accrual } = this.timeline;
    return expectedEvents(population, closeAt(accrual, closing), this.endAfter(closing));
  }

  private eventsAtEnd(accrual: readonly AccrualPeriod[], end: number): number {
    const { population, followUp } = this.timeline;
    const events = expectedEvents(population, accrual, end);
    if (events > 0) return events;
    const field = followUp === undefined ? 'studyDuration' : 'followUp';
    throw noAnswer(
      `/endpoint/${field}`,
      `${field} is ${followUp ?? end}, so the study ends before any subject reaches a positive hazard. Lengthen it.`,
    );
  }

  private tooFewSubjects(events: number): Refusal {
    const { accrual, studyDuration } = this.timeline;
    const subjects = subjectsBy(accrual, studyDuration ?? accrualTime(accrual));
    const most = this.mostEvents();
    const advice = studyDuration
      ? 'by the end of the study. Raise the rates, or end later.'
      : `however long they are followed. Recruit more than ${Math.ceil((subjects * events) / most)} subjects, or give followUp to have the rates scaled.`;
    return noAnswer(
      '/endpoint/accrual',
      `The design needs ${quoted(events)} events, but the ${quoted(subjects)} subjects of this accrual give at most ${quoted(most)} events ${advice}`,
    );
  }

  private recruitment(accrual: AccrualPeriod[], end: number): Recruitment {
    const { population } = this.timeline;
    const eventsAtEnd = expectedEvents(population, accrual, end);
    return {
      accrual,
      subjectsAt: (time) => subjectsBy(accrual, time),
      timeOf: (events, effect) => {
        const truth = this.populationAt(effect);
        if (truth === population && Math.abs(events / eventsAtEnd - 1) < 1e-12) return end;
        if (events > attainableEvents(truth, accrual)) return undefined;
        const guess = end * Math.sqrt(events / eventsAtEnd);
        return timeWhen((time) => expectedEvents(truth, accrual, time), events, guess);
      },
      sizeBy: (time, effect) => expectedEvents(this.populationAt(effect), accrual, time),
      averageHazardRatio: (time) => averageHazardRatio(population, accrual, time),
      scaled: (factor) => this.recruitment(scaleRates(accrual, factor), end),
    };
  }
}
