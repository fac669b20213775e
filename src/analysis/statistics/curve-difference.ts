// The difference between two Kaplan-Meier curves, in restricted means or at a milestone.
import type { CurveTest } from '../../endpoints/survival/weights.ts';
import { type Estimate, kaplanMeier, reaches, restrictedMean, survivalAt } from './kaplan-meier.ts';
import type { SurvivalData } from './log-rank.ts';

/** Treatment minus control, as a mean over the strata that is weighted by their subjects. */
export class CurveDifference {
  /** The shortest time to which an arm of a stratum was followed, where that falls short of the test's. */
  shortfall?: number;
  private readonly test: CurveTest;
  private subjects = 0;
  private total = 0;
  private variance = 0;

  constructor(test: CurveTest) {
    this.test = test;
  }

  /** `order` lists one stratum's subjects by increasing time. */
  add(data: SurvivalData, order: Uint32Array): void {
    if (order.length === 0) return;
    const { name, time } = this.test;
    this.subjects += order.length;
    for (const arm of [0, 1] as const) {
      const curve = kaplanMeier(data, order, arm);
      if (!reaches(curve, time)) this.shortfall = Math.min(this.shortfall ?? time, curve.longest);
      const { estimate, variance } = name === 'rmst' ? restrictedMean(curve, time) : survivalAt(curve, time);
      this.total += (2 * arm - 1) * order.length * estimate;
      this.variance += order.length ** 2 * variance;
    }
  }

  result(): Estimate {
    return { estimate: this.total / this.subjects, variance: this.variance / this.subjects ** 2 };
  }
}
