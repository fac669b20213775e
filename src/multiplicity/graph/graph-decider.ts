// A graph's decisions for trial after trial, from critical values that are found once.
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import type { Graph } from './graph.ts';
import { hochbergP, simesP } from './group-tests.ts';
import { type Group, intersectionWeights, partOf } from './groups.ts';
import { ParametricTests } from './parametric.ts';

/** A critical value takes about this many integrals. */
const SEARCH_STEPS = 5;

export class GraphDecider {
  readonly table: number[][];
  /** About how many microseconds a trial takes. */
  readonly cost: number;
  private readonly alpha: number;
  private readonly count: number;
  /** By intersection and hypothesis: the z that rejects the intersection by itself. */
  private readonly critical: Float64Array;
  /** By intersection: its parts that Simes's or Hochberg's test takes. */
  private readonly ordered: Group[][];
  private readonly consonant: boolean;
  private readonly p: Float64Array;

  constructor(graph: Graph, groups: readonly Group[], alpha: number) {
    const count = graph.weights.length;
    this.alpha = alpha;
    this.count = count;
    this.consonant = groups.length === 0;
    this.table = intersectionWeights(graph);
    this.p = new Float64Array(groups.some(({ test }) => test !== 'parametric') ? count : 0);
    this.cost = this.consonant ? 0.03 * count : 2 ** count * (this.p.length > 0 ? 0.03 : 0.01);
    const parametric = new ParametricTests(groups, this.table, SEARCH_STEPS);
    const parts = this.table.map((weights, set) =>
      groups.map((group) => partOf(group, set, weights)).filter(({ members }) => members.length > 1),
    );
    this.ordered = parts.map((own) => own.filter(({ test }) => test !== 'parametric'));
    this.critical = Float64Array.from(
      this.table.flatMap((weights, set) => {
        const levels = weights.map((weight) => weight * alpha);
        for (const part of parts[set]) {
          const own = part.members.map((i) => levels[i]);
          const used = part.test === 'parametric' ? parametric.raised(part, own) : own.map(() => 0);
          for (const [j, i] of part.members.entries()) levels[i] = used[j];
        }
        return levels.map((level) => (level > 0 ? upperQuantile(level) : Infinity));
      }),
    );
  }

  /** The set of rejected hypotheses, as a bit mask. */
  decide(z: Float64Array): number {
    const { p, table } = this;
    const all = table.length - 1;
    if (this.consonant) {
      let left = all;
      for (let crossed = this.crossing(left, z); crossed !== 0; crossed = this.crossing(left, z))
        left &= ~crossed;
      return all & ~left;
    }
    for (let i = 0; i < p.length; i++) p[i] = upperTail(z[i]);
    let standing = 0;
    for (let set = all; set > 0 && standing !== all; set--) {
      if ((set & ~standing) !== 0 && this.crossing(set, z) === 0 && !this.orderedRejects(set))
        standing |= set;
    }
    return all & ~standing;
  }

  private crossing(set: number, z: Float64Array): number {
    const { critical, count } = this;
    let crossed = 0;
    for (let i = 0; i < count; i++) if (z[i] >= critical[set * count + i]) crossed |= 1 << i;
    return crossed;
  }

  private orderedRejects(set: number): boolean {
    for (const { test, members } of this.ordered[set]) {
      if ((test === 'simes' ? simesP : hochbergP)(members, this.table[set], this.p) <= this.alpha)
        return true;
    }
    return false;
  }
}
