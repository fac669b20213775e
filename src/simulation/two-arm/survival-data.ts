// Subjects followed to a number of events or to a date, and compared by the design's test.

import type { EndpointSpec, SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { CurveDifference } from '../../analysis/statistics/curve-difference.ts';
import { WeightedLogRank } from '../../analysis/statistics/weighted-log-rank.ts';
import type { LookDates } from '../../design/planning/schedule.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import type { HazardCurve } from '../../endpoints/survival/hazard-curve.ts';
import { oneSampleZ } from '../../endpoints/survival/one-arm.ts';
import {
  type CurveTest,
  curveTestOf,
  testedAt,
  type WeightedTests,
  weightsOf,
} from '../../endpoints/survival/weights.ts';
import type { Random } from '../../numerics/random.ts';
import type { SimulationCounts } from '../counts.ts';
import { type Enrolment, Strata } from '../survival/strata.ts';
import { ScoreData, type Stage, type TrialData } from './data.ts';

export interface SurvivalTrial extends LookDates, Pick<SurvivalEndpoint, 'test'> {
  scale: EffectScale;
  enrolment: Enrolment;
  thetas: readonly [number, number];
  /** With one arm: what it is compared with. */
  reference?: HazardCurve;
  /** The number of planned looks. */
  looks: number;
}

export class SurvivalData extends ScoreData implements TrialData {
  readonly thetas: readonly [number, number];
  readonly costs: TrialData['costs'];
  private readonly trial: SurvivalTrial;
  private readonly weighted?: WeightedTests;
  private readonly compared?: CurveTest;
  /** Made for the first trial, so that planning a job takes no room. */
  private made?: Strata;
  private look = 0;
  private target = 0;
  private date = 0;
  private entered = 0;
  private theta = 0;

  constructor(spec: EndpointSpec, trial: SurvivalTrial) {
    super(spec);
    const { enrolment, test } = trial;
    const subjects = enrolment.arms.control + enrolment.arms.treatment;
    this.trial = trial;
    this.thetas = trial.thetas;
    this.weighted = test && weightsOf(test);
    this.compared = curveTestOf(test);
    const perSubject = this.compared ? 0.06 : 0.015 * (1 + (this.weighted?.weights.length ?? 0));
    this.costs = {
      trial: 0.04 * subjects + 3 * enrolment.population.strata.length,
      stage: perSubject * subjects,
    };
  }

  private get strata(): Strata {
    this.made ??= new Strata(this.trial.enrolment);
    return this.made;
  }

  start(random: Random): void {
    this.strata.draw(random);
    this.score = 0;
    this.information = 0;
    this.target = 0;
    this.look = 0;
  }

  add(_: Random, { size }: Stage): boolean {
    const { strata, weighted, compared } = this;
    const { lookTimes, minimumEvents, looks } = this.trial;
    const wanted = lookTimes ? (minimumEvents?.[this.look] ?? 0) : this.target + size;
    const complete = wanted <= strata.events.count;
    const earliest = lookTimes ? Math.max(lookTimes[this.look], this.look > 0 ? this.date : 0) : 0;
    this.date = wanted > 0 ? Math.max(earliest, strata.dateOfEvent(wanted)) : earliest;
    this.target = lookTimes ? strata.events.countBy(this.date) : wanted;
    this.entered = 0;
    this.look++;
    if (this.trial.reference) this.testOneSample(this.trial.reference);
    else if (compared) this.compareCurves(compared);
    else if (weighted) this.testWeighted(weighted, !complete || this.look >= looks);
    else this.testLogRank();
    return complete;
  }

  private testLogRank(): void {
    const { direction, nullEffect } = this.trial.scale;
    let score = 0;
    let information = 0;
    for (const cohort of this.strata.cohorts) {
      const { excess, variance, entered } = cohort.logRank(this.date, nullEffect);
      this.entered += entered;
      score += direction * excess;
      information += variance;
    }
    this.advanceTo(score, information);
    this.theta = score / information;
  }

  private testOneSample(reference: HazardCurve): void {
    const [cohort] = this.strata.cohorts;
    const order = cohort.cut(this.date);
    let [events, expected] = [0, 0];
    for (const row of order) {
      events += cohort.rows.event[row];
      expected += reference.cumulative(cohort.rows.time[row]);
    }
    const { scale } = this.trial;
    this.entered = order.length;
    this.advanceTo(expected > 0 ? oneSampleZ(scale, events, expected) * Math.sqrt(events) : 0, events);
    this.theta = scale.toTheta(events / expected);
  }

  private addStrata(test: CurveDifference | WeightedLogRank): void {
    for (const cohort of this.strata.cohorts) {
      const order = cohort.cut(this.date);
      this.entered += order.length;
      test.add(cohort.rows, order);
    }
  }

  private testWeighted(tests: WeightedTests, final: boolean): void {
    const { direction, nullEffect } = this.trial.scale;
    const test = new WeightedLogRank(tests, nullEffect);
    this.addStrata(test);
    const zValues = test.zValues();
    const z = Math.max(...testedAt(this.trial.test, final).map((m) => -direction * zValues[m]));
    const information = test.covariance[0][0];
    this.advanceTo(z * Math.sqrt(information), information);
    this.theta = (direction * test.excess[0]) / test.weighed;
  }

  /** Curves that stop short of the test's time allow no test. */
  private compareCurves(compared: CurveTest): void {
    const difference = new CurveDifference(compared);
    this.addStrata(difference);
    const { estimate, variance } = difference.result();
    const testable = difference.shortfall === undefined && variance > 0;
    this.theta = testable ? this.trial.scale.toTheta(estimate) : Number.NaN;
    if (testable) this.advanceTo(this.theta / variance, 1 / variance);
    else this.advanceTo(0, 0);
  }

  override estimate(): number {
    return this.theta;
  }

  stopRecruiting(): number {
    this.strata.closeEntry(this.date);
    return this.strata.events.count - this.target;
  }

  record(counts: SimulationCounts): void {
    counts.events.add(Math.min(this.target, this.strata.events.count));
    counts.sampleSize.add(this.entered);
    counts.duration.add(this.date);
  }
}
