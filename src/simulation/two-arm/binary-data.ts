// Binomial counts, tested as `compareRates` tests them.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { withControlRate, withPooledRate } from '../../analysis/endpoints/revised-rates.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { type RateScale, rateScales, rateVariance, restrictedRates } from '../../endpoints/rate-scales.ts';
import { scoreZ } from '../../endpoints/rate-test.ts';
import type { Random } from '../../numerics/random.ts';
import { snapToNull } from '../simulator.ts';
import { type Stage, Statistic, type TrialData } from './data.ts';

class Counts {
  readonly sizes: Arms = { control: 0, treatment: 0 };
  readonly events: Arms = { control: 0, treatment: 0 };
  readonly statistic = new Statistic();
  /** Whether the statistic is of the present counts. */
  tested = false;

  set(control: number, treatment: number, controlEvents: number, treatmentEvents: number): void {
    this.sizes.control = control;
    this.sizes.treatment = treatment;
    this.events.control = controlEvents;
    this.events.treatment = treatmentEvents;
    this.tested = false;
  }
}

export class BinaryData implements TrialData {
  readonly thetas: [number, number];
  readonly costs: TrialData['costs'];
  readonly total = new Counts();
  private readonly stage = new Counts();
  private readonly spec: BinaryEndpoint;
  private readonly scale: EffectScale;
  private readonly rateScale: RateScale;
  private readonly rates: Arms;

  constructor(spec: BinaryEndpoint, scale: EffectScale, rates: Arms) {
    this.spec = spec;
    this.scale = scale;
    this.rateScale = rateScales[spec.scale];
    this.rates = rates;
    const theta = snapToNull(scale.toTheta(this.rateScale.effectOf(rates)), scale.ratio ? 1 : rates.control);
    this.thetas = [theta, theta];
    // With a margin the score test searches for the restricted rates.
    const searches = spec.test === 'score' && scale.nullEffect !== (scale.ratio ? 1 : 0);
    this.costs = { trial: 0, stage: searches ? 6 : 0.6 };
  }

  start(): void {
    this.total.set(0, 0, 0, 0);
  }

  add(random: Random, { control, treatment }: Stage): boolean {
    const { stage, total, rates } = this;
    stage.set(
      control,
      treatment,
      random.binomial(control, rates.control),
      random.binomial(treatment, rates.treatment),
    );
    total.set(
      total.sizes.control + control,
      total.sizes.treatment + treatment,
      total.events.control + stage.events.control,
      total.events.treatment + stage.events.treatment,
    );
    return true;
  }

  cumulative(): Statistic {
    return this.test(this.total);
  }

  latest(): Statistic {
    return this.test(this.stage);
  }

  /** A ratio of 0 or infinity has the score test's one-step estimate. */
  private test(counts: Counts): Statistic {
    const { sizes, events, statistic } = counts;
    if (counts.tested) return statistic;
    counts.tested = true;
    const { rateScale, scale } = this;
    const wald = this.spec.test === 'wald';
    const control = this.spec.arms === 1 ? this.spec.controlRate : events.control / sizes.control;
    const rates = { control, treatment: events.treatment / sizes.treatment };
    const standardising = wald ? rates : restrictedRates(rateScale, rates, sizes, scale.nullEffect);
    const information = 1 / rateVariance(rateScale, standardising, sizes);
    const theta = scale.toTheta(rateScale.effectOf(rates));
    if (Number.isNaN(theta)) return statistic.set(0, 0, 0);
    const root = Math.sqrt(information);
    const z = wald ? theta * root : scale.direction * scoreZ({ rateScale, rates, sizes }, scale.nullEffect);
    return statistic.set(z, Number.isFinite(theta) ? theta : z / root, information);
  }

  revised(use: 'power' | 'blinded' | 'unblinded'): BinaryEndpoint | undefined {
    const { sizes, events } = this.total;
    if (this.spec.arms === 1) return this.spec;
    if (use === 'blinded') {
      return withPooledRate(
        this.spec,
        (events.control + events.treatment) / (sizes.control + sizes.treatment),
      );
    }
    return withControlRate(this.spec, events.control / sizes.control);
  }

  estimate(): number {
    const { theta, information } = this.cumulative();
    return information > 0 ? theta : Number.NaN;
  }
}
