// The rules by which arms are dropped at an interim look.
import type { Selection } from '../../../schemas/simulation/multi-arm.ts';
import { firstOf } from '../../adaptive/closed-testing/intersections.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { invalid } from '../../refusal.ts';
import { bestOf } from '../selection/comparisons.ts';

export class Selector {
  private readonly keep: number[];
  private readonly within: number;
  private readonly lowest: number;

  constructor(
    { keep = Infinity, within = Infinity, threshold }: Selection,
    endpoint: Endpoint,
    looks: number,
  ) {
    if (looks === 1 && (keep !== Infinity || within !== Infinity || threshold !== undefined)) {
      throw invalid(
        '/selection',
        'selection needs an interim look, and the design has one look. Leave it out.',
      );
    }
    if (Array.isArray(keep) && keep.length !== looks - 1) {
      throw invalid(
        '/selection/keep',
        `keep has ${keep.length} entries, but needs ${looks - 1}: one for each interim look.`,
      );
    }
    if (threshold !== undefined) checkEffect(endpoint, threshold, '/selection/threshold');
    this.keep = Array.isArray(keep) ? keep : Array(looks - 1).fill(keep);
    this.within = within;
    this.lowest = threshold === undefined ? -Infinity : endpoint.scale.toTheta(threshold);
  }

  /** Those of the `open` arms that go on after look k, by their estimates of θ. */
  select(k: number, estimates: Float64Array, open: number): number {
    if (open === 0) return 0;
    const lowest = Math.max(this.lowest, estimates[bestOf(estimates, open)] - this.within);
    let chosen = 0;
    for (let rest = open; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      let ahead = 0;
      for (let others = open; others !== 0; others &= others - 1) {
        if (estimates[firstOf(others)] > estimates[i]) ahead++;
      }
      if (estimates[i] >= lowest && ahead < this.keep[k]) chosen |= 1 << i;
    }
    return chosen;
  }
}
