// Subjects followed to a number of events, and compared by the log-rank test.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { logRank } from '../../analysis/statistics/log-rank.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import type { Random } from '../../numerics/random.ts';
import type { SimulationCounts } from '../counts.ts';
import { Cohort, type Population } from '../survival/cohort.ts';
import { ScoreData, type Stage, type TrialData } from './data.ts';

export class SurvivalData extends ScoreData implements TrialData {
  readonly thetas: readonly [number, number];
  readonly costs: TrialData['costs'];
  private readonly scale: EffectScale;
  private readonly population: Population;
  /** Made for the first trial, so that planning a job takes no room. */
  private made?: Cohort;
  private target = 0;
  private date = 0;
  private entered = 0;

  constructor(
    spec: EndpointSpec,
    scale: EffectScale,
    population: Population,
    thetas: readonly [number, number],
  ) {
    super(spec);
    const subjects = population.arms.control + population.arms.treatment;
    this.thetas = thetas;
    this.costs = { trial: 0.04 * subjects, stage: 0.015 * subjects };
    this.scale = scale;
    this.population = population;
  }

  private get cohort(): Cohort {
    this.made ??= new Cohort(this.population);
    return this.made;
  }

  start(random: Random): void {
    this.cohort.draw(random);
    this.score = 0;
    this.information = 0;
    this.target = 0;
  }

  add(_: Random, { size }: Stage): boolean {
    const { cohort } = this;
    const { direction, nullEffect } = this.scale;
    this.target += size;
    this.date = cohort.dateOfEvent(this.target);
    const order = cohort.cut(this.date);
    this.entered = order.length;
    const { excess, variance } = logRank(cohort.rows, order, nullEffect);
    this.advanceTo(direction * excess, variance);
    return this.target <= cohort.eventCount;
  }

  stopRecruiting(): number {
    this.cohort.closeEntry(this.date);
    return this.cohort.eventCount - this.target;
  }

  record(counts: SimulationCounts): void {
    counts.events.add(Math.min(this.target, this.cohort.eventCount));
    counts.sampleSize.add(this.entered);
    counts.duration.add(this.date);
  }
}
