// Normal responses, drawn as their sufficient statistics: a stage costs the same whatever its size.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { Random } from '../../numerics/random.ts';
import { snapToNull } from '../simulator.ts';
import { type Stage, Statistic, type TrialData } from './data.ts';
import { lumpedSquares, type MeansTest, pooledVariance, Sample, type Samples } from './means-test.ts';

export interface NormalTruth {
  difference: number;
  sds: Arms;
}

export class NormalData implements TrialData {
  readonly thetas: [number, number];
  readonly costs: TrialData['costs'];
  readonly total: Samples = { control: new Sample(), treatment: new Sample() };
  private readonly stage: Samples = { control: new Sample(), treatment: new Sample() };
  private readonly totalStatistic = new Statistic();
  private readonly stageStatistic = new Statistic();
  private readonly test: MeansTest;
  private readonly truth: NormalTruth;
  private readonly drawsSquares: boolean;

  /** `reestimatesVariance` asks for sums of squares even where the test has no use for them. */
  constructor(test: MeansTest, truth: NormalTruth, reestimatesVariance: boolean) {
    const theta = snapToNull(test.scale.toTheta(truth.difference), truth.difference);
    this.thetas = [theta, theta];
    this.test = test;
    this.truth = truth;
    this.drawsSquares = reestimatesVariance || !test.knowsVariance;
    this.costs = { trial: 0, stage: (this.drawsSquares ? 0.15 : 0.07) + (test.student ? 2 : 0) };
  }

  start(): void {
    this.total.control.clear();
    this.total.treatment.clear();
  }

  add(random: Random, { control, treatment }: Stage): boolean {
    const { stage, total, truth } = this;
    if (control > 0) {
      this.draw(random, stage.control, control, 0, truth.sds.control);
      total.control.absorb(stage.control);
    }
    if (treatment > 0) {
      this.draw(random, stage.treatment, treatment, truth.difference, truth.sds.treatment);
      total.treatment.absorb(stage.treatment);
    }
    return true;
  }

  private draw(random: Random, sample: Sample, n: number, mean: number, sd: number): void {
    sample.n = n;
    sample.mean = mean + (sd / Math.sqrt(n)) * random.normal();
    if (this.drawsSquares) sample.squares = sd * sd * random.chiSquared(n - 1);
  }

  cumulative(): Statistic {
    return this.test.apply(this.total, this.truth.sds, this.totalStatistic);
  }

  latest(): Statistic {
    return this.test.apply(this.stage, this.truth.sds, this.stageStatistic);
  }

  revised(use: 'power' | 'blinded' | 'unblinded'): NormalEndpoint | undefined {
    const { spec, knowsVariance, standardised } = this.test;
    const { control, treatment } = this.total;
    const withSds = (sd: number, treatmentSd?: number): NormalEndpoint | undefined =>
      sd > 0 && (treatmentSd ?? 1) > 0 ? { ...spec, sd, treatmentSd } : undefined;
    if (use === 'power' && standardised) return spec;
    if (use === 'power' && knowsVariance) {
      return withSds(this.truth.sds.control, spec.arms === 2 ? this.truth.sds.treatment : undefined);
    }
    if (use === 'blinded')
      return withSds(Math.sqrt(lumpedSquares(this.total) / (control.n + treatment.n - 1)));
    return spec.treatmentSd === undefined
      ? withSds(Math.sqrt(pooledVariance(this.total)))
      : withSds(Math.sqrt(control.variance()), Math.sqrt(treatment.variance()));
  }

  estimate(): number {
    return this.test.scale.toTheta(this.total.treatment.mean - this.total.control.mean);
  }
}
