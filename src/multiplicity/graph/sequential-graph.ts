// Maurer and Bretz (2013): at each analysis a hypothesis is tested with the bound of its group sequential
// test at the level that it holds, and each rejection passes its level on at once.
import { type Graph, withRejected } from './graph.ts';

export interface GraphHypothesis {
  lookBack: boolean;
  /** Its z bound at each analysis when it holds this share of α; Infinity for none. */
  boundsAt(weight: number): readonly number[];
}

/** The graph after some rejections. Its bounds and successors are worked out once, when first needed. */
interface State {
  graph: Graph;
  bounds: (readonly number[] | undefined)[];
  next: (State | undefined)[];
}

/** Analyses are counted from 0. */
export interface GraphRejection {
  index: number;
  analysis: number;
  crossedAt: number;
  weight: number;
  bound: number;
  after: Graph;
}

/** A z value this near its bound is on it, and rejects. Bounds are solved to about 1e-11. */
export const ON_BOUND = 1e-10;

/** One trial after another on the same graph. Once a state has been met, meeting it again allocates nothing. */
export class SequentialGraph {
  private readonly hypotheses: readonly GraphHypothesis[];
  private readonly start: State;
  private readonly history: Float64Array;
  private state: State;
  private analysis = 0;
  private rejected = 0;

  /** At most 30 hypotheses, since the rejected ones are the bits of an integer. */
  constructor(graph: Graph, hypotheses: readonly GraphHypothesis[], analyses: number) {
    this.hypotheses = hypotheses;
    this.start = { graph, bounds: [], next: [] };
    this.state = this.start;
    this.history = new Float64Array(hypotheses.length * analyses);
  }

  reset(): void {
    this.state = this.start;
    this.analysis = 0;
    this.rejected = 0;
  }

  /** Takes each hypothesis's z, NaN where it is not tested. Bit i of the answer is set once hypothesis i is rejected. */
  addLook(z: ArrayLike<number>, onRejection?: (rejection: GraphRejection) => void): number {
    const count = this.hypotheses.length;
    const { analysis } = this;
    for (let i = 0; i < count; i++) this.history[analysis * count + i] = z[i];
    for (let index = 0; index < count; index++) {
      const crossedAt = this.latestCrossing(index);
      if (crossedAt < 0) continue;
      const { graph, bounds, next } = this.state;
      this.state = next[index] ??= { graph: withRejected(graph, index), bounds: [], next: [] };
      this.rejected |= 1 << index;
      onRejection?.({
        index,
        analysis,
        crossedAt,
        weight: graph.weights[index],
        bound: bounds[index]?.[crossedAt] ?? Infinity,
        after: this.state.graph,
      });
      // Those before it may now hold more.
      index = -1;
    }
    this.analysis++;
    return this.rejected;
  }

  /** The latest analysis that counts and at which hypothesis i crosses at its present level, or −1. */
  private latestCrossing(i: number): number {
    const { graph, bounds } = this.state;
    if (graph.weights[i] === 0) return -1;
    const hypothesis = this.hypotheses[i];
    bounds[i] ??= hypothesis.boundsAt(graph.weights[i]);
    for (let k = this.analysis; k >= (hypothesis.lookBack ? 0 : this.analysis); k--) {
      const bound = bounds[i][k];
      if (bound < Infinity && this.history[k * this.hypotheses.length + i] >= bound - ON_BOUND) return k;
    }
    return -1;
  }
}
