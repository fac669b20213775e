// The bounds of every intersection of a sequential graph with groups, and the α at which each would have been rejected.
import { sum } from '../../numerics/arrays.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer } from '../../refusal.ts';
import { jointBounds } from './joint-bounds.ts';
import { repeatedLevel } from './level-bounds.ts';
import { byAnalysis, type ReadHypothesis } from './read-hypothesis.ts';
import { type JointGroup, partsOf } from './sequential-groups.ts';

/** In units of about a millisecond. */
const WORK_LIMIT = 5000;

/** A search for an adjusted p-value takes about this many sets of bounds, each on a lattice of a quarter the size. */
const SEARCH_COST = 6 / 4;

const HIGHEST_ALPHA = 0.5;

/** Each look takes some four steps, of one integral for each member. */
function workOf({ tests }: JointGroup, looks: number): number {
  const count = Math.min(looks, Math.max(...tests.map(({ fractions }) => fractions.length)));
  return tests.length < 2 ? 0 : 1.5 * tests.length ** 2 * count * (count + 1);
}

export class IntersectionBounds {
  /** By intersection, then by hypothesis, then by analysis; Infinity for none. */
  readonly bounds: number[][][];
  private readonly read: readonly ReadHypothesis[];
  private readonly table: readonly number[][];
  private readonly parts: JointGroup[][];
  private readonly distinct = new Map<string, JointGroup>();
  private readonly levels = new Map<string, number>();

  constructor(
    groups: readonly JointGroup[],
    read: readonly ReadHypothesis[],
    table: readonly number[][],
    alpha: number,
  ) {
    this.read = read;
    this.table = table;
    this.parts = table.map((weights) => partsOf(groups, read, weights));
    for (const [set, parts] of this.parts.entries())
      for (const part of parts) this.distinct.set(this.keyOf(part, set), part);
    const work = sum([...this.distinct.values()].map((part) => workOf(part, Infinity)));
    if (work > WORK_LIMIT)
      throw noAnswer(
        '/groups',
        `The groups need ${(work / WORK_LIMIT).toFixed(1)} times the work that one request may take. Use smaller groups or fewer looks.`,
      );
    const analyses = 1 + Math.max(...read.flatMap((hypothesis) => hypothesis.analyses));
    const solved = new Map<string, number[][]>();
    this.bounds = this.parts.map((parts, set) => {
      const rows = read.map(() => Array<number>(analyses).fill(Infinity));
      for (const part of parts) {
        const key = this.keyOf(part, set);
        const own =
          solved.get(key) ??
          jointBounds(
            part,
            part.members.map((i) => alpha * table[set][i]),
            4093,
          );
        solved.set(key, own);
        for (const [j, i] of part.members.entries())
          rows[i] = byAnalysis(read[i], own[j], analyses, Infinity);
      }
      return rows;
    });
  }

  /** Whether adjusted p-values after so many analyses are within the limit of work. */
  affordsLevels(analyses: number): boolean {
    const each = (part: JointGroup): number =>
      sum(Array.from({ length: analyses }, (_, k) => workOf(part, k + 1)));
    return SEARCH_COST * sum([...this.distinct.values()].map(each)) <= WORK_LIMIT;
  }

  /** The smallest α at which the intersection crosses at this analysis, or by look-back before it. */
  level(set: number, analysis: number, lookBack: readonly boolean[]): number {
    const each = this.parts[set].map((part) => {
      const key = `${this.keyOf(part, set)}|${analysis}`;
      const level = this.levels.get(key) ?? this.search(part, this.table[set], analysis, lookBack);
      this.levels.set(key, level);
      return level;
    });
    return Math.min(...each);
  }

  private keyOf({ members }: JointGroup, set: number): string {
    return members.map((i) => `${i}:${this.table[set][i].toPrecision(11)}`).join();
  }

  private search(
    part: JointGroup,
    weights: readonly number[],
    analysis: number,
    lookBack: readonly boolean[],
  ): number {
    const tested = part.members.flatMap((i, j) =>
      this.read[i].analyses.flatMap((at, k) => {
        const z = this.read[i].z[k];
        return !Number.isNaN(z) && (at === analysis || (lookBack[i] && at < analysis))
          ? { i, j, k, z: Math.min(z, 1000) }
          : [];
      }),
    );
    const bonferroni = Math.min(
      ...tested.map(({ i, k, z }) => repeatedLevel(this.read[i].test, k, z) / weights[i]),
    );
    if (part.members.length < 2 || tested.length === 0 || bonferroni < 1e-12) return bonferroni;
    const looks = 1 + Math.max(...tested.map(({ k }) => k));
    const gap = (quantile: number): number => {
      const bounds = jointBounds(
        part,
        part.members.map((i) => upperTail(quantile) * weights[i]),
        1021,
        looks,
      );
      return Math.min(...tested.map(({ j, k, z }) => bounds[j][k] - z));
    };
    const lower = upperQuantile(Math.min(bonferroni, HIGHEST_ALPHA));
    if (gap(lower) >= 0) return bonferroni;
    return upperTail(
      findRoot(gap, {
        sought: 'an adjusted p-value',
        start: lower + 0.1,
        lower,
        tolerance: 1e-6,
        residual: Infinity,
      }),
    );
  }
}
