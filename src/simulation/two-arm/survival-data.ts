// Subjects followed to a number of events, and compared by the log-rank test.
import type { EndpointSpec } from '../../../schemas/endpoints.ts';
import { logRank } from '../../analysis/log-rank.ts';
import type { EffectScale } from '../../design/endpoints/endpoint.ts';
import type { Random } from '../../numerics/random.ts';
import type { Ledger } from '../ledger.ts';
import { Cohort, type Population, Rows } from '../survival/cohort.ts';
import { ScoreData, type Stage, type TrialData } from './data.ts';

export class SurvivalData extends ScoreData implements TrialData {
  readonly thetas: readonly [number, number];
  readonly costs: TrialData['costs'];
  private readonly scale: EffectScale;
  private readonly population: Population;
  /** Made for the first trial, so that planning a job takes no room. */
  private room?: { cohort: Cohort; rows: Rows; inOrder: Uint32Array };
  private target = 0;
  private date = 0;

  constructor(
    spec: EndpointSpec,
    scale: EffectScale,
    population: Population,
    thetas: readonly [number, number],
  ) {
    super(spec);
    const subjects = population.arms.control + population.arms.treatment;
    this.thetas = thetas;
    this.costs = { trial: 0.06 * subjects, stage: 0.02 * subjects };
    this.scale = scale;
    this.population = population;
  }

  private made(): NonNullable<SurvivalData['room']> {
    if (this.room) return this.room;
    const cohort = new Cohort(this.population);
    const inOrder = new Uint32Array(cohort.subjects).map((_, i) => i);
    this.room = { cohort, rows: new Rows(cohort.subjects), inOrder };
    return this.room;
  }

  start(random: Random): void {
    this.made().cohort.draw(random);
    this.score = 0;
    this.information = 0;
    this.target = 0;
  }

  add(_: Random, { size }: Stage): boolean {
    const { cohort, rows, inOrder } = this.made();
    const { direction, nullEffect } = this.scale;
    this.target += size;
    this.date = cohort.dateOfEvent(this.target);
    cohort.cut(this.date, rows);
    const { excess, variance } = logRank(rows, inOrder.subarray(0, rows.count), nullEffect);
    this.advanceTo(direction * excess, variance);
    return this.target <= cohort.eventCount;
  }

  record(ledger: Ledger): void {
    const { cohort, rows } = this.made();
    ledger.events.add(Math.min(this.target, cohort.eventCount));
    ledger.sampleSize.add(rows.count);
    ledger.duration.add(this.date);
  }
}
