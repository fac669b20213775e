// One trial as calendar time passes: its events, its test's information, and the way back from either to the date.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { AccrualPeriod } from '../endpoint.ts';
import { timeWhen } from './accrual.ts';
import { attainableEvents } from './calendar.ts';
import { curveMoments } from './curve-moments.ts';
import { accrualTime } from './expected-events.ts';
import { expectedEvents } from './incidence.ts';
import { logRankMoments } from './log-rank-moments.ts';
import type { TestMoments } from './moments.ts';
import { horizonOf, type Population } from './population.ts';
import { curveTestOf, weightsOf } from './weights.ts';

export interface Moment {
  date: number;
  events: number;
  test?: TestMoments;
}

/** A look at a moment with `scale` times the subjects. Only a size that no date gives needs a scale other than 1. */
export interface ScaledMoment {
  moment: Moment;
  scale: number;
}

/** Curves can be compared from this multiple of the test's time, after the first entry. */
const FIRST_COMPARISON = 1.001;

const KEPT_MOMENTS = 256;

/** Counts that differ by this share differ by rounding alone. */
const SAME = 1e-12;

export class Course {
  readonly population: Population;
  readonly accrual: readonly AccrualPeriod[];
  /** The first date at which the test can be made. */
  readonly earliest: number;
  private readonly spec: SurvivalEndpoint;
  private readonly known: Moment[] = [];
  private attainable?: number;

  constructor(spec: SurvivalEndpoint, population: Population, accrual: readonly AccrualPeriod[]) {
    const time = curveTestOf(spec.test)?.time;
    const firstEntry = accrualTime(
      accrual.slice(
        0,
        accrual.findIndex(({ rate }) => rate > 0),
      ),
    );
    this.spec = spec;
    this.population = population;
    this.accrual = accrual;
    this.earliest = time === undefined ? 0 : firstEntry + FIRST_COMPARISON * time;
  }

  at(date: number): Moment {
    return this.known.find((moment) => moment.date === date) ?? this.keep(this.newMoment(date));
  }

  test(moment: Moment): TestMoments {
    const { spec, population, accrual } = this;
    const weighted = weightsOf(spec.test);
    const compared = curveTestOf(spec.test);
    if (weighted && !moment.test) {
      const { weights, delay } = weighted;
      const waits = spec.studyDuration === undefined;
      const test = { weights, delay, waits, rough: spec.test !== undefined, nullRatio: spec.nullEffect };
      moment.test = logRankMoments(test, population, accrual, moment.date);
    }
    if (compared) moment.test ??= curveMoments(compared, population, accrual, moment.date);
    return moment.test as TestMoments;
  }

  /** Under the null. That of the log-rank test is the events times r / (1 + r)². */
  information(moment: Moment): number {
    const { control, treatment } = this.population.shares;
    return this.spec.test ? this.test(moment).covariance[0][0] : moment.events * control * treatment;
  }

  /** The date itself, or the earliest at which the test can be made, with as many events. */
  testable(date: number): ScaledMoment {
    const moment = this.at(Math.max(date, this.earliest));
    return { moment, scale: date < this.earliest ? this.at(date).events / moment.events : 1 };
  }

  withEvents(events: number, guess: number): ScaledMoment {
    const found = this.known.find((moment) => Math.abs(moment.events / events - 1) < SAME);
    if (found) return this.testable(found.date);
    this.attainable ??= attainableEvents(this.population, this.accrual);
    if (events > this.attainable) {
      const moment = this.at(Math.max(this.earliest, accrualTime(this.accrual) + horizonOf(this.population)));
      return { moment, scale: events / moment.events };
    }
    return this.testable(
      timeWhen((date) => expectedEvents(this.population, this.accrual, date), events, guess),
    );
  }

  /** `end` is a date whose moment is known, from which the search starts. */
  withInformation(information: number, end: Moment): ScaledMoment {
    const share = information / this.information(end);
    if (Math.abs(share - 1) < SAME) return { moment: end, scale: 1 };
    const guess = end.date * Math.sqrt(share);
    if (!this.spec.test) return this.withEvents(share * end.events, guess);
    const ratioAt = (moment: Moment): number => information / this.information(moment);
    const found = this.known.find((moment) => moment.test && Math.abs(ratioAt(moment) - 1) < SAME);
    if (found) return { moment: found, scale: 1 };
    if (share > 1) {
      // Information stops growing when every subject has been followed as far as the test looks.
      const reach = Math.min(horizonOf(this.population), curveTestOf(this.spec.test)?.time ?? Infinity);
      const moment = this.at(Math.max(end.date, accrualTime(this.accrual) + reach));
      if (ratioAt(moment) > 1 - 1e-9) return { moment, scale: ratioAt(moment) };
    } else if (this.earliest > 0) {
      const moment = this.at(this.earliest);
      if (ratioAt(moment) <= 1) return { moment, scale: ratioAt(moment) };
    }
    let latest = end;
    const informationAt = (date: number): number => {
      if (date < this.earliest) return 0;
      latest = this.newMoment(date);
      return this.information(latest);
    };
    timeWhen(
      informationAt,
      information,
      Math.max(guess, (this.earliest + Math.min(end.date, 2 * this.earliest)) / 2),
    );
    return { moment: this.keep(latest), scale: 1 };
  }

  private newMoment(date: number): Moment {
    return { date, events: expectedEvents(this.population, this.accrual, date) };
  }

  private keep(moment: Moment): Moment {
    if (this.known.push(moment) > KEPT_MOMENTS) this.known.shift();
    return moment;
  }
}
