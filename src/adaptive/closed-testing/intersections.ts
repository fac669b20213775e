// Tests of an intersection of hypotheses from one stage's data (Jennison 2022, 4.6 and 5.1).
// A set of hypotheses is a bit mask.
import { upperTail } from '../../numerics/normal.ts';
import { zOfP } from '../combination/combination.ts';

export interface IntersectionTest {
  /** Takes the z values of stage k. They stay unchanged until the next call. */
  load(k: number, z: ArrayLike<number>, active: number): void;
  /** The stage's z for a set of two or more active hypotheses. */
  zOf(members: number): number;
}

/** The index of the lowest member of a set. */
export function firstOf(members: number): number {
  return 31 - Math.clz32(members & -members);
}

export function countOf(members: number): number {
  let count = 0;
  for (let rest = members; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Bonferroni: m p₍₁₎. Simes (1986): the least of m p₍ⱼ₎ / j. */
export class OrderedPTest implements IntersectionTest {
  private readonly simes: boolean;
  private readonly p: Float64Array;
  /** The active hypotheses by increasing p. */
  private readonly order: Int32Array;
  private ordered = 0;

  constructor(method: 'bonferroni' | 'simes', hypotheses: number) {
    this.simes = method === 'simes';
    this.p = new Float64Array(hypotheses);
    this.order = new Int32Array(hypotheses);
  }

  load(_: number, z: ArrayLike<number>, active: number): void {
    const { p, order } = this;
    this.ordered = 0;
    for (let rest = active; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      p[i] = upperTail(z[i]);
      let at = this.ordered++;
      for (; at > 0 && p[order[at - 1]] > p[i]; at--) order[at] = order[at - 1];
      order[at] = i;
    }
  }

  zOf(members: number): number {
    let rank = 0;
    let least = Infinity;
    for (let at = 0; at < this.ordered; at++) {
      const i = this.order[at];
      if (((members >> i) & 1) === 0) continue;
      rank++;
      if (this.simes || rank === 1) least = Math.min(least, this.p[i] / rank);
    }
    return zOfP(rank * least);
  }
}

/** Σ vᵢzᵢ over its standard deviation. Members that all have the weight 0 are weighted equally. */
export class WeightedSumTest implements IntersectionTest {
  private readonly weights: readonly (readonly number[])[];
  private readonly correlations: readonly (readonly (readonly number[])[])[];
  private z: ArrayLike<number> = [];
  private k = 0;

  /** `weights[k][i]` is not negative, and `correlations[k]` is that of the z values of stage k. */
  constructor(
    weights: readonly (readonly number[])[],
    correlations: readonly (readonly (readonly number[])[])[],
  ) {
    this.weights = weights;
    this.correlations = correlations;
  }

  load(k: number, z: ArrayLike<number>): void {
    this.k = k;
    this.z = z;
  }

  zOf(members: number): number {
    const weights = this.weights[this.k];
    const correlation = this.correlations[this.k];
    let weighted = 0;
    for (let rest = members; rest !== 0; rest &= rest - 1)
      if (weights[firstOf(rest)] > 0) weighted |= rest & -rest;
    const counted = weighted || members;
    let total = 0;
    let variance = 0;
    for (let rest = counted; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      const weight = weighted ? weights[i] : 1;
      total += weight * this.z[i];
      for (let others = counted; others !== 0; others &= others - 1) {
        const j = firstOf(others);
        variance += weight * (weighted ? weights[j] : 1) * correlation[i][j];
      }
    }
    return total / Math.sqrt(variance);
  }
}
