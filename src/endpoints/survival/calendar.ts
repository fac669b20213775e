// Solves for the accrual rate, the accrual time or the study's end that gives a number of events.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { last } from '../../numerics/arrays.ts';
import { findRoot } from '../../numerics/roots.ts';
import { invalid, noAnswer, quoted, type Refusal } from '../../refusal.ts';
import type { AccrualPeriod, Calendar, Recruitment } from '../endpoint.ts';
import { type ArmHazards, accrualTime, eventsBy, eventualIncidence, subjectsBy } from './expected-events.ts';
import type { Timeline } from './timeline.ts';

/** Nearer than this to all possible events, the waiting time is lost in rounding. */
const ATTAINABLE_SHARE = 1 - 1e-6;

function scaleRates(accrual: readonly AccrualPeriod[], factor: number): AccrualPeriod[] {
  return accrual.map(({ duration, rate }) => ({ duration, rate: rate * factor }));
}

/** The periods cut off at `end`. */
function closeAt(accrual: readonly AccrualPeriod[], end: number): AccrualPeriod[] {
  const closed: AccrualPeriod[] = [];
  let left = end;
  for (const { duration, rate } of accrual) {
    if (left > 0) closed.push({ duration: Math.min(duration, left), rate });
    left -= duration;
  }
  return closed;
}

/** The time at which an increasing count reaches `target`. Searching on log time needs no range. */
function timeWhen(
  count: (time: number) => number,
  target: number,
  guess: number,
  failure?: () => Refusal,
): number {
  const search = { sought: 'a calendar time', start: Math.log(guess), tolerance: 1e-13, failure };
  return Math.exp(findRoot((logTime) => Math.log(Math.max(0, count(Math.exp(logTime))) / target), search));
}

export class SurvivalCalendar implements Calendar {
  private readonly timeline: Timeline;
  private readonly shares: Arms;
  private readonly hazardRatio: number;

  constructor(timeline: Timeline, shares: Arms, hazardRatio: number) {
    this.timeline = timeline;
    this.shares = shares;
    this.hazardRatio = hazardRatio;
  }

  recruit(events: number): Recruitment {
    if (events > this.mostEvents()) throw this.tooFewSubjects(events);
    const { accrual, end } = this.settle(events);
    return this.recruitment(accrual, end);
  }

  eventsFrom(subjects: number): number {
    const { accrual, followUp } = this.timeline;
    if (followUp === undefined) {
      throw invalid(
        '/maxSampleSize',
        'Without followUp the accrual already fixes the subjects, and nothing fixes the events. Give followUp, or maxEvents too; or leave maxSampleSize out.',
      );
    }
    const fitted = Number.isFinite(accrualTime(accrual))
      ? scaleRates(accrual, subjects / subjectsBy(accrual, accrualTime(accrual)))
      : closeAt(
          accrual,
          timeWhen((time) => subjectsBy(accrual, time), subjects, subjects / last(accrual).rate),
        );
    return this.events(fitted, accrualTime(fitted) + followUp, this.hazardRatio);
  }

  /** The plan for `events`, as the events in each arm under any multiples of the control hazard. */
  eventsByArm(events: number): (multipliers: Arms) => Arms {
    const { accrual, end } = this.settle(Math.min(events, this.mostEvents()));
    return ({ control, treatment }) => ({
      control: this.shares.control * eventsBy(accrual, this.arm(control), end),
      treatment: this.shares.treatment * eventsBy(accrual, this.arm(treatment), end),
    });
  }

  private arm(multiplier: number): ArmHazards {
    return { pieces: this.timeline.controlHazards, multiplier, dropout: this.timeline.dropoutHazard };
  }

  private events(accrual: readonly AccrualPeriod[], time: number, hazardRatio: number): number {
    const { control, treatment } = this.shares;
    return (
      control * eventsBy(accrual, this.arm(1), time) +
      treatment * eventsBy(accrual, this.arm(hazardRatio), time)
    );
  }

  private attainableEvents(accrual: readonly AccrualPeriod[], hazardRatio: number): number {
    const { control, treatment } = this.shares;
    const incidence =
      control * eventualIncidence(this.arm(1)) + treatment * eventualIncidence(this.arm(hazardRatio));
    return ATTAINABLE_SHARE * incidence * subjectsBy(accrual, accrualTime(accrual));
  }

  private mostEvents(): number {
    const { accrual, followUp } = this.timeline;
    return followUp === undefined ? this.attainableEvents(accrual, this.hazardRatio) : Infinity;
  }

  private tooFewSubjects(events: number): Refusal {
    const { accrual } = this.timeline;
    const subjects = subjectsBy(accrual, accrualTime(accrual));
    const most = this.mostEvents();
    return noAnswer(
      '/endpoint/accrual',
      `The design needs ${quoted(events)} events, but the ${quoted(subjects)} subjects of this accrual give at most ${quoted(most)} events however long they are followed. Recruit more than ${Math.ceil((subjects * events) / most)} subjects, or give followUp to have the rates scaled.`,
    );
  }

  private settle(events: number): { accrual: AccrualPeriod[]; end: number } {
    const { accrual, followUp } = this.timeline;
    const { hazardRatio } = this;
    const duration = accrualTime(accrual);
    if (followUp === undefined) {
      return { accrual, end: timeWhen((time) => this.events(accrual, time, hazardRatio), events, duration) };
    }
    if (duration === Infinity) {
      const eventsIfClosedAt = (time: number): number =>
        this.events(closeAt(accrual, time), time + followUp, hazardRatio);
      const closing = timeWhen(eventsIfClosedAt, events, events / last(accrual).rate);
      return { accrual: closeAt(accrual, closing), end: closing + followUp };
    }
    const unscaled = this.events(accrual, duration + followUp, hazardRatio);
    if (!(unscaled > 0)) {
      throw noAnswer(
        '/endpoint/followUp',
        `followUp is ${followUp}, so the study ends before any subject reaches a positive hazard. Lengthen it.`,
      );
    }
    return { accrual: scaleRates(accrual, events / unscaled), end: duration + followUp };
  }

  private recruitment(accrual: AccrualPeriod[], end: number): Recruitment {
    const eventsAtEnd = this.events(accrual, end, this.hazardRatio);
    return {
      accrual,
      subjectsAt: (time) => subjectsBy(accrual, time),
      timeOf: (events, effect) => {
        if (effect === this.hazardRatio && Math.abs(events / eventsAtEnd - 1) < 1e-12) return end;
        if (events > this.attainableEvents(accrual, effect)) return undefined;
        return timeWhen(
          (time) => this.events(accrual, time, effect),
          events,
          end * Math.sqrt(events / eventsAtEnd),
        );
      },
      scaled: (factor) => this.recruitment(scaleRates(accrual, factor), end),
    };
  }
}
