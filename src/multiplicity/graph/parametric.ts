// The parametric test of a group whose z values have a known correlation (Bretz and others 2011; Xi and others 2017).
import { sum } from '../../numerics/arrays.ts';
import { exceedanceChance } from '../../numerics/multivariate-normal.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer } from '../../refusal.ts';
import { type Group, partOf } from './groups.ts';

/** Squared sizes of the integrals that one request may take, at about half a millisecond each. */
const WORK_LIMIT = 8000;

/** Parts that are alike but for their names share one integral. */
function keyOf({ correlation }: Group, values: readonly number[]): string {
  return `${correlation}|${values.map((value) => value.toPrecision(12))}`;
}

export class ParametricTests {
  private readonly known = new Map<string, number>();

  /** Refuses too much work. `table` has each intersection's weights, and each part takes `integrals` integrals. */
  constructor(groups: readonly Group[], table: readonly number[][], integrals: number) {
    const sizes = new Map<string, number>();
    for (const [g, group] of groups.entries()) {
      if (group.test !== 'parametric') continue;
      table.forEach((weights, set) => {
        const part = partOf(group, set, weights);
        const held = part.members.map((i) => weights[i]);
        // An analysis needs only the ratios of the weights, but its levels differ with the smallest p-value.
        const key =
          integrals === 1
            ? `${g}|${part.members}|${keyOf(
                part,
                held.map((weight) => weight / held[0]),
              )}`
            : keyOf(part, held);
        if (held.length > 1) sizes.set(key, held.length);
      });
    }
    const work = integrals * sum([...sizes.values()].map((size) => size * size));
    if (work <= WORK_LIMIT) return;
    throw noAnswer(
      '/groups',
      `The parametric groups need ${(work / WORK_LIMIT).toFixed(1)} times the work that one request may take. Make them smaller: eight hypotheses in one group is about the limit.`,
    );
  }

  /** The chance under the null that some member's p-value is at most its level. */
  anyBelow(part: Group, levels: readonly number[]): number {
    const key = keyOf(part, levels);
    const chance =
      this.known.get(key) ??
      (levels.includes(1) ? 1 : exceedanceChance(part.correlation, levels.map(upperQuantile)));
    this.known.set(key, chance);
    return chance;
  }

  /** The Bonferroni levels, all raised by the one factor with which they spend their sum. */
  raised(part: Group, levels: readonly number[]): number[] {
    const total = sum(levels);
    const times = (logFactor: number): number[] =>
      levels.map((level) => Math.min(1, level * Math.exp(logFactor)));
    const search = { sought: 'the levels of a parametric group', start: 0, tolerance: 1e-9, residual: 1e-6 };
    return times(findRoot((x) => Math.log(this.anyBelow(part, times(x)) / total), search));
  }
}
