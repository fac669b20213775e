// A two-stage enrichment trial at its interim analysis: what each choice is worth, given the estimates of stage 1.
import type { EnrichmentRuleRequest, Prospects } from '../../../schemas/adaptive/enrichment-rule.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { OrderedPTest } from '../closed-testing/intersections.ts';
import { type Belief, type Pair, updated } from './belief.ts';
import { enrichedStage, fullStage, type LastStage, type Needed } from './last-stage.ts';

export class EnrichmentTrial {
  /** The variances of the two estimates of stage 1. */
  readonly noise: Pair;
  readonly prior: { weight: number; belief: Belief }[];
  private readonly first: number;
  private readonly second: LastStage;
  private readonly zAlpha: number;
  private readonly simes = new OrderedPTest('simes', 2);

  constructor({ alpha, sd, perArm, prevalence, prior, subgroupGain, fullGain }: EnrichmentRuleRequest) {
    const [first, second] = perArm.map((size) => size / (2 * sd * sd));
    const total = sum(prior.map(({ weight }) => weight));
    this.first = first;
    this.second = {
      prevalence,
      information: second,
      subgroupGain: subgroupGain ?? { fixed: 0, subgroup: prevalence, complement: 0 },
      fullGain: fullGain ?? { fixed: 0, subgroup: prevalence, complement: 1 - prevalence },
    };
    this.zAlpha = upperQuantile(alpha);
    this.noise = [1 / (prevalence * first), 1 / ((1 - prevalence) * first)];
    this.prior = prior.map(({ weight, subgroup, complement, subgroupSd, complementSd, correlation }) => ({
      weight: weight / total,
      belief: {
        mean: [subgroup, complement],
        variance: [subgroupSd ** 2, complementSd ** 2],
        covariance: correlation * subgroupSd * complementSd,
      },
    }));
  }

  /** `belief` is the posterior after these estimates. */
  afterStageOne(belief: Belief, estimates: Pair, enrich: boolean): Prospects {
    return (enrich ? enrichedStage : fullStage)(this.second, belief, this.needed(estimates));
  }

  /** Over the posterior: the expected gain with enrichment, and without. */
  gains(estimates: Pair): Pair {
    const parts = this.prior.map(({ belief }) => updated(belief, this.noise, estimates));
    const highest = Math.max(...parts.map(({ logDensity }) => logDensity));
    const weights = parts.map(({ logDensity }, j) => this.prior[j].weight * Math.exp(logDensity - highest));
    const total = sum(weights);
    const gainIf = (enrich: boolean): number =>
      sum(
        parts.map(({ belief }, j) =>
          weights[j] > 1e-12 * total ? weights[j] * this.afterStageOne(belief, estimates, enrich).gain : 0,
        ),
      ) / total;
    return [gainIf(true), gainIf(false)];
  }

  /** The trials of the same size that have one stage. */
  withoutAdaptation(belief: Belief): { fullPopulation: Prospects; subgroupOnly: Prospects } {
    const whole = { ...this.second, information: this.first + this.second.information };
    const needed = { subgroup: this.zAlpha, full: this.zAlpha, both: this.zAlpha };
    return {
      fullPopulation: fullStage(whole, belief, needed),
      subgroupOnly: enrichedStage(whole, belief, needed),
    };
  }

  /** By the inverse normal combination, weighted by the roots of the stage sizes. */
  private needed([subgroup, complement]: Pair): Needed {
    const { prevalence, information } = this.second;
    const z = [
      subgroup / Math.sqrt(this.noise[0]),
      (prevalence * subgroup + (1 - prevalence) * complement) * Math.sqrt(this.first),
    ];
    const ratio = this.first / information;
    const after = (first: number): number => this.zAlpha * Math.sqrt(1 + ratio) - first * Math.sqrt(ratio);
    this.simes.load(0, z, 3);
    return { subgroup: after(z[0]), full: after(z[1]), both: after(this.simes.zOf(3)) };
  }
}
