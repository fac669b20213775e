// Negative binomial counts over each subject's own exposure, tested as subject rows are.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { CountEndpoint } from '../../../schemas/design/endpoints.ts';
import { withPooledCounts } from '../../analysis/endpoints/count.ts';
import { thetaOfEstimate } from '../../analysis/statistics/look-statistic.ts';
import {
  CountSample,
  fitCounts,
  LARGEST_COUNT,
  logRateRatio,
} from '../../analysis/statistics/negative-binomial.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import type { Random } from '../../numerics/random.ts';
import { snapToNull } from '../simulator.ts';
import { type Stage, Statistic, type TrialData } from './data.ts';

/** The design's endpoint, and the same with the true rates, dispersion and dropout. */
export class CountModel {
  readonly spec: CountEndpoint;
  readonly truth: CountEndpoint;
  /** In the order of the samples. */
  readonly arms: readonly (keyof Arms)[];
  readonly thetas: [number, number];
  private readonly scale: EffectScale;

  constructor(spec: CountEndpoint, truth: CountEndpoint, scale: EffectScale) {
    const theta = snapToNull(scale.toTheta(truth.rateRatio), 1);
    this.spec = spec;
    this.truth = truth;
    this.arms = spec.arms === 1 ? ['treatment'] : ['treatment', 'control'];
    this.thetas = [theta, theta];
    this.scale = scale;
  }

  emptySamples(): CountSample[] {
    return this.arms.map(() => new CountSample());
  }

  /** A subject's own rate: the arm's, times a gamma variate with mean 1 and variance φ. */
  drawRate(random: Random, arm: keyof Arms): number {
    const { controlRate, rateRatio, dispersion } = this.truth;
    const frailty = dispersion > 1e-12 ? dispersion * random.gamma(1 / dispersion) : 1;
    return frailty * controlRate * (arm === 'control' ? 1 : rateRatio);
  }

  /** The longest that a subject is followed. */
  drawExposure(random: Random): number {
    const { exposure = Infinity, dropoutHazard } = this.truth;
    return dropoutHazard > 0 ? Math.min(exposure, random.exponential() / dropoutHazard) : exposure;
  }

  test(samples: readonly CountSample[], into: Statistic): Statistic {
    if (samples.some(({ events }) => events === 0)) return into.set(0, 0, 0);
    const { estimate, variance } = logRateRatio(fitCounts(samples), this.spec.controlRate);
    const theta = thetaOfEstimate(this.scale, estimate);
    return into.set(theta / Math.sqrt(variance), theta, 1 / variance);
  }
}

export class CountData implements TrialData {
  readonly thetas: [number, number];
  readonly costs: TrialData['costs'];
  private readonly model: CountModel;
  private readonly totalStatistic = new Statistic();
  private readonly stageStatistic = new Statistic();
  private total: CountSample[] = [];
  private stage: CountSample[] = [];
  private blinded = new CountSample();
  private tested = false;

  constructor(model: CountModel, subjects: number) {
    this.model = model;
    this.thetas = model.thetas;
    this.costs = { trial: 0.2 * subjects, stage: 5 + (model.truth.dropoutHazard > 0 ? 0.3 * subjects : 0) };
  }

  start(): void {
    this.total = this.model.emptySamples();
    this.blinded = new CountSample();
  }

  add(random: Random, sizes: Stage): boolean {
    const { model } = this;
    this.stage = model.emptySamples();
    this.tested = false;
    model.arms.forEach((arm, a) => {
      for (let i = 0; i < sizes[arm]; i++) {
        const exposure = model.drawExposure(random);
        const events = Math.min(LARGEST_COUNT, random.poisson(model.drawRate(random, arm) * exposure));
        this.stage[a].add(events, exposure);
        this.total[a].add(events, exposure);
        this.blinded.add(events, exposure);
      }
    });
    return true;
  }

  cumulative(): Statistic {
    if (!this.tested) this.model.test(this.total, this.totalStatistic);
    this.tested = true;
    return this.totalStatistic;
  }

  latest(): Statistic {
    return this.model.test(this.stage, this.stageStatistic);
  }

  revised(use: 'power' | 'blinded' | 'unblinded'): CountEndpoint | undefined {
    const { spec } = this.model;
    const samples = use === 'blinded' ? [this.blinded] : this.total;
    if (samples.some(({ events }) => events === 0)) return undefined;
    const { rates, dispersion } = fitCounts(samples);
    if (use === 'blinded' && spec.arms === 2) return withPooledCounts(spec, rates[0], dispersion);
    return { ...spec, controlRate: rates[1] ?? spec.controlRate, dispersion };
  }

  estimate(): number {
    const { theta, information } = this.cumulative();
    return information > 0 ? theta : Number.NaN;
  }
}
