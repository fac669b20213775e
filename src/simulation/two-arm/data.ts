// What the data of a simulated two-arm trial provide, whatever the endpoint.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { Random } from '../../numerics/random.ts';
import type { SimulationCounts } from '../counts.ts';

/** What one stage adds. `size` is in the endpoint's unit; the arms count only when that is subjects. */
export interface Stage extends Arms {
  size: number;
}

/** A test of the null, with θ̂ positive for benefit. */
export class Statistic {
  z = 0;
  theta = 0;
  /** 0 when the data allow no test; z and θ̂ are then 0 too. */
  information = 0;

  set(z: number, theta: number, information: number): Statistic {
    const exists = information > 0 && information < Infinity;
    this.z = exists ? z : 0;
    this.theta = exists ? theta : 0;
    this.information = exists ? information : 0;
    return this;
  }

  fromScore(score: number, information: number): Statistic {
    return this.set(score / Math.sqrt(information), score / information, information);
  }
}

/** One object serves trial after trial, and overwrites the statistics that it returns. */
export interface TrialData {
  /** The lowest and highest true θ. They differ only for a hazard ratio that changes. */
  readonly thetas: readonly [number, number];
  /** About how many microseconds it takes to start a trial, and to add and test a stage. */
  readonly costs: { trial: number; stage: number };
  start(random: Random): void;
  /** False if the stage could not be completed, so that the trial must end. */
  add(random: Random, stage: Stage): boolean;
  /** Where subjects enter by date: lets no more in, and gives the number of events still to come. */
  stopRecruiting?(): number;
  /** From all the data so far. */
  cumulative(): Statistic;
  /** From the latest stage's data alone. */
  latest(): Statistic;
  /**
   * The endpoint with the variance or rate that a re-estimation would use; undefined if the data give none.
   * `use` is `power` for the rules that rest on the effect.
   */
  revised(use: 'power' | 'blinded' | 'unblinded'): EndpointSpec | undefined;
  /** The unadjusted estimate of θ; NaN if there is none. */
  estimate(): number;
  /** Notes the size of the ended trial, where that is more than the sum of its stages. */
  record?(counts: SimulationCounts): void;
}

/** Data that come as a cumulative score with independent increments (Tsiatis 1981). */
export abstract class ScoreData {
  protected score = 0;
  protected information = 0;
  private readonly total = new Statistic();
  private readonly increment = new Statistic();
  private readonly spec: EndpointSpec;

  constructor(spec: EndpointSpec) {
    this.spec = spec;
  }

  protected advanceTo(score: number, information: number): void {
    this.increment.fromScore(score - this.score, information - this.information);
    this.score = score;
    this.information = information;
  }

  cumulative(): Statistic {
    return this.total.fromScore(this.score, this.information);
  }

  latest(): Statistic {
    return this.increment;
  }

  revised(): EndpointSpec {
    return this.spec;
  }

  estimate(): number {
    return this.score / this.information;
  }
}

/** One subgroup under its truth. */
export interface Stratum {
  theta: number;
  /** For each unit of its size. */
  information: number;
  /** What each of its subjects adds to the size, relative to other subgroups: 1, unless events are counted. */
  yield: number;
  /** About how many microseconds a stage takes. */
  cost: number;
  /** The test of one stage of this size alone. */
  draw(random: Random, size: number): Statistic;
}
