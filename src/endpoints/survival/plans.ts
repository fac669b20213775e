// The trial that ends with a given number of events, and its looks.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { findRoot } from '../../numerics/roots.ts';
import type { LookPlan } from '../endpoint.ts';
import type { SurvivalCalendar } from './calendar.ts';
import { Course, type Moment, type ScaledMoment } from './course.ts';
import type { Population } from './population.ts';
import type { Timeline } from './timeline.ts';

/** A course with `scale` times its subjects, which ends at `end`. */
export interface Plan {
  course: Course;
  scale: number;
  end: Moment;
}

export class Plans {
  private readonly spec: SurvivalEndpoint;
  private readonly timeline: Timeline;
  private readonly calendar: SurvivalCalendar;
  /** With a closed accrual, one course serves every size. */
  private readonly shared: Course;
  private latest?: Plan & { events: number };
  private latestCovariance?: { moments: Moment[]; matrices: number[][][] };

  constructor(spec: SurvivalEndpoint, timeline: Timeline, calendar: SurvivalCalendar) {
    this.spec = spec;
    this.timeline = timeline;
    this.calendar = calendar;
    this.shared = new Course(spec, timeline.population, timeline.accrual);
  }

  /** Past the most events that the calendar can give, it is that plan with more subjects. */
  of(events: number): Plan {
    if (this.latest?.events === events) return this.latest;
    const { calendar, timeline } = this;
    const { accrual, end: date } =
      calendar.fixedEnd === undefined
        ? calendar.settle(Math.min(events, calendar.mostEvents()))
        : { accrual: timeline.accrual, end: calendar.fixedEnd };
    const course =
      accrual === timeline.accrual ? this.shared : new Course(this.spec, timeline.population, accrual);
    const end = course.testable(date).moment;
    this.latest = { events, course, scale: events / end.events, end };
    return this.latest;
  }

  /** The look with this many events, in the plan that ends with `maxEvents`. */
  look(events: number, maxEvents: number): ScaledMoment {
    const { course, scale, end } = this.of(maxEvents);
    if (events === maxEvents) return { moment: end, scale };
    const found = course.withEvents(events / scale, end.date * Math.sqrt(events / maxEvents));
    return { moment: found.moment, scale: scale * found.scale };
  }

  information(events: number, maxEvents: number): number {
    const { control, treatment } = this.timeline.population.shares;
    if (!this.spec.test) return events * control * treatment;
    const { moment, scale } = this.look(events, maxEvents);
    return scale * this.of(maxEvents).course.information(moment);
  }

  /** Without `maxEvents`, the events of the plan that ends with this information. */
  events(information: number, maxEvents?: number): number {
    const { control, treatment } = this.timeline.population.shares;
    const unweighted = information / (control * treatment);
    if (!this.spec.test) return unweighted;
    if (maxEvents !== undefined) {
      const { course, scale, end } = this.of(maxEvents);
      const found = course.withInformation(information / scale, end);
      return scale * found.scale * found.moment.events;
    }
    const excess = (log: number): number =>
      Math.log(this.information(Math.exp(log), Math.exp(log)) / information);
    return Math.exp(findRoot(excess, { sought: 'the events', start: Math.log(100), tolerance: 1e-13 }));
  }

  /** The looks under a true population. They fall at the plan's events, so their dates move with the truth. */
  looks(
    { fractions, maxSize, sizes }: LookPlan,
    truth: Population,
  ): { course: Course; looks: ScaledMoment[] } {
    const plan = this.of(maxSize);
    const planned = fractions.map((fraction) =>
      plan.course.withInformation(fraction * plan.course.information(plan.end), plan.end),
    );
    const asPlanned = truth === plan.course.population;
    const course = asPlanned ? plan.course : new Course(this.spec, truth, plan.course.accrual);
    const looks = planned.map(({ moment, scale }, k) => {
      const found = sizes
        ? course.withEvents(sizes[k] / plan.scale, moment.date)
        : asPlanned
          ? { moment, scale: 1 }
          : course.withEvents(moment.events, moment.date);
      return { moment: found.moment, scale: plan.scale * found.scale * (sizes ? 1 : scale) };
    });
    return { course, looks };
  }

  /** Of the scores at the planned looks. The same looks give the same object, on which integrals are remembered. */
  covariance(plan: LookPlan): number[][][] {
    const { course, looks } = this.looks({ ...plan, sizes: undefined }, this.timeline.population);
    const moments = looks.map(({ moment }) => moment);
    const scales = looks.map(({ scale }) => scale / this.of(plan.maxSize).scale);
    const known = scales.every((scale) => scale === 1) ? this.latestCovariance : undefined;
    if (known?.moments.length === moments.length && known.moments.every((one, k) => one === moments[k]))
      return known.matrices;
    const matrices = moments.map((moment, k) =>
      course.test(moment).covariance.map((row) => row.map((entry) => scales[k] * entry)),
    );
    this.latestCovariance = scales.every((scale) => scale === 1) ? { moments, matrices } : undefined;
    return matrices;
  }
}
