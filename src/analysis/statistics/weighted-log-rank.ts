// Weighted log-rank tests (Fleming and Harrington 1991), several at once, with the covariance of their scores.
import type { WeightedTests } from '../../endpoints/survival/weights.ts';
import type { SurvivalData } from './log-rank.ts';

/** Sums over strata, each of which is weighted by its own pooled Kaplan-Meier curve. */
export class WeightedLogRank {
  /** Weighted observed less expected events on treatment, for each test. */
  readonly excess: number[];
  readonly covariance: number[][];
  /** The first test's `excess / weighed` estimates its weighted mean of log(hazard ratio / null ratio). */
  weighed = 0;
  private readonly tests: WeightedTests;
  private readonly nullRatio: number;
  private readonly weights: Float64Array;

  constructor(tests: WeightedTests, nullRatio = 1) {
    this.tests = tests;
    this.nullRatio = nullRatio;
    this.excess = tests.weights.map(() => 0);
    this.covariance = tests.weights.map(() => tests.weights.map(() => 0));
    this.weights = new Float64Array(tests.weights.length);
  }

  /** `order` lists one stratum's subjects by increasing time. */
  add({ time, event, treated }: SurvivalData, order: Uint32Array): void {
    let treatedAtRisk = 0;
    for (let at = 0; at < order.length; at++) treatedAtRisk += treated[order[at]];
    let survival = 1;
    let atDelay = 0;
    for (let at = 0; at < order.length; ) {
      const now = time[order[at]];
      const atRisk = order.length - at;
      const weight = this.nullRatio * treatedAtRisk;
      const share = weight / (atRisk - treatedAtRisk + weight);
      let events = 0;
      let treatedEvents = 0;
      do {
        const subject = order[at++];
        events += event[subject];
        treatedEvents += event[subject] & treated[subject];
        treatedAtRisk -= treated[subject];
      } while (at < order.length && time[order[at]] === now);
      if (events === 0) continue;
      // Up to the delay the curve is above its value there, which is therefore not needed yet.
      if (now > this.tests.delay && atDelay === 0) atDelay = survival;
      const ties = events > 1 ? (events * (atRisk - events)) / (atRisk - 1) : 1;
      this.addEvents(treatedEvents - events * share, ties * share * (1 - share), survival, atDelay);
      survival *= 1 - events / atRisk;
    }
  }

  /** Each test's z, positive for fewer events on treatment; 0 where it has no variance. */
  zValues(): number[] {
    return this.excess.map((excess, m) =>
      this.covariance[m][m] > 0 ? -excess / Math.sqrt(this.covariance[m][m]) : 0,
    );
  }

  private addEvents(excess: number, variance: number, survival: number, atDelay: number): void {
    const { weights, covariance } = this;
    for (let m = 0; m < weights.length; m++) {
      weights[m] = this.tests.weights[m](survival, atDelay);
      this.excess[m] += weights[m] * excess;
      for (let j = 0; j <= m; j++) {
        covariance[m][j] += weights[m] * weights[j] * variance;
        covariance[j][m] = covariance[m][j];
      }
    }
    this.weighed += weights[0] * variance;
  }
}
