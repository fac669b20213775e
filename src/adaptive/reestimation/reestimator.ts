// The size of the next stage, by any rule. Before a last stage with a normal z, a target has a closed form.

import { findMaximum } from '../../numerics/extrema/maximum.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import type { CombinationTest } from '../combination/combination.ts';
import type { SizeRule } from './size-rule.ts';

/** The state of a trial between two stages. A simulation can keep one and overwrite it. */
export interface Interim {
  /** The next stage, counted from 0. */
  stage: number;
  /** The combination's score so far. */
  score: number;
  usedSize: number;
  /** The mean of a stage's z over the square root of its size: under the design effect, and under the estimate. */
  designDrift: number;
  trendDrift: number;
  /** For the nuisance rule: the size needed with the new variance or rate, over that with the planned one. */
  sizeRatio: number;
  /** In place of drift × √size, where the power of a stage to reach `z` is not Φ(drift √size − z), as for t. */
  shiftAt?: (size: number, z: number) => number;
}

export type Zone = 'unfavourable' | 'promising' | 'favourable';

/** A stage that needs more than this counts as out of reach. */
export const LARGEST_STAGE = 1e10;

export class Reestimator {
  readonly test: CombinationTest;
  readonly rule: SizeRule;
  readonly plannedSize: number;
  /** By stage: its planned share of what is left of the trial. */
  readonly portions: number[];
  private readonly targetZ: number;

  /** `plannedSize` is that of the whole trial. The conditional-power and cost rules do not use it. */
  constructor(test: CombinationTest, rule: SizeRule, plannedSize: number) {
    this.test = test;
    this.rule = rule;
    this.plannedSize = plannedSize;
    this.portions = test.shares.map(
      (share, k) => share / test.shares.slice(k).reduce((total, later) => total + later),
    );
    this.targetZ = -upperQuantile(rule.targetPower);
  }

  /** Within the floor and the caps. Infinity when there is no cap and no size would do. */
  nextSize(interim: Interim): number {
    const cap = this.cap(interim);
    const floor = Math.min(this.rule.minStageSize, cap);
    return Math.max(floor, Math.min(cap, this.wantedSize(interim, floor, cap)));
  }

  cap({ stage, usedSize }: Pick<Interim, 'stage' | 'usedSize'>): number {
    const { maxStageSize, maxTotalSize } = this.rule;
    return Math.max(0, Math.min(maxStageSize, (maxTotalSize - usedSize) * this.portions[stage]));
  }

  /** The next stage of a trial that is to end with `total`. */
  stageOf(total: number, { stage, usedSize }: Interim): number {
    return Math.max(0, total - usedSize) * this.portions[stage];
  }

  /** The chance of rejecting at a later stage if the next has this size, under the rule's assumed effect. */
  conditionalPower(interim: Interim, size: number): number {
    const { stage, score, shiftAt } = interim;
    const shift = shiftAt
      ? shiftAt(size, this.test.neededZ(stage, score))
      : this.drift(interim) * Math.sqrt(size);
    return this.test.conditionalPower(stage, score, shift);
  }

  /** Mehta and Pocock (2011): by the conditional power of the planned size. */
  zone(interim: Interim): Zone {
    const power = this.conditionalPower(interim, this.stageOf(this.plannedSize, interim));
    if (power >= this.rule.targetPower) return 'favourable';
    return power >= this.rule.promisingPower ? 'promising' : 'unfavourable';
  }

  private drift({ designDrift, trendDrift }: Interim): number {
    return this.rule.assuming === 'trend' ? trendDrift : designDrift;
  }

  private wantedSize(interim: Interim, floor: number, cap: number): number {
    const { designDrift, trendDrift, sizeRatio } = interim;
    switch (this.rule.rule) {
      case 'conditional-power':
        return this.sizeForTarget(interim, floor, cap);
      case 'promising-zone': {
        const planned = this.stageOf(this.plannedSize, interim);
        return this.zone(interim) === 'promising' && planned < cap
          ? this.sizeForTarget(interim, planned, cap)
          : planned;
      }
      case 'cost':
        return this.bestTrade(interim, floor, cap);
      case 'effect-ratio':
        return trendDrift > 0
          ? this.stageOf(this.plannedSize * (designDrift / trendDrift) ** 2, interim)
          : Infinity;
      case 'nuisance':
        return this.stageOf(this.plannedSize * sizeRatio, interim);
    }
  }

  private sizeForTarget(interim: Interim, floor: number, cap: number): number {
    const drift = this.drift(interim);
    if (interim.stage === this.test.stages - 1 && !interim.shiftAt && drift > 0) {
      return (Math.max(0, this.test.neededZ(interim.stage, interim.score) + this.targetZ) / drift) ** 2;
    }
    const { targetPower } = this.rule;
    const largest = Math.min(cap, LARGEST_STAGE);
    if (this.conditionalPower(interim, floor) >= targetPower) return floor;
    if (!(drift > 0) || this.conditionalPower(interim, largest) < targetPower) return Infinity;
    const [lower, upper] = [drift * Math.sqrt(floor), drift * Math.sqrt(largest)];
    const shortfall = (mean: number): number =>
      -upperQuantile(this.conditionalPower(interim, (mean / drift) ** 2)) - this.targetZ;
    const start = Math.min(lower + 2, (lower + upper) / 2);
    const search = {
      sought: 'the size that gives targetPower',
      start,
      lower,
      upper,
      tolerance: 1e-10,
      residual: 1e-5,
    };
    return (findRoot(shortfall, search) / drift) ** 2;
  }

  /**
   * Jennison and Turnbull (2015): the largest conditional power − γ size. It can have two peaks.
   * The power counts on later stages that grow with the next, so their subjects are paid for too.
   */
  private bestTrade(interim: Interim, floor: number, cap: number): number {
    const drift = this.drift(interim);
    if (!(drift > 0)) return floor;
    // Past these sizes the whole of the power would not pay, or there is none left to gain.
    const certain = (Math.max(0, this.test.neededZ(this.test.stages - 1, interim.score)) + 9) / drift;
    const cost = this.rule.costPerSubject / this.portions[interim.stage];
    const largest = Math.min(cap, LARGEST_STAGE, floor + Math.min(1 / cost, 4 * certain ** 2));
    const gain = (root: number): number => this.conditionalPower(interim, root * root) - cost * root * root;
    const [lowest, highest] = [Math.sqrt(floor), Math.sqrt(largest)];
    const best = findMaximum(gain, lowest, highest);
    if (best === lowest) return floor;
    return best === highest ? largest : best * best;
  }
}
