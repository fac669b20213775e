// Where a function of the score is sampled at one look: Gauss-Legendre panels sized to the problem.
import { zeros } from '../numerics/arrays.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';

export interface Interval {
  lower: number;
  upper: number;
}

/** Equal panels over one interval. Its nodes start at `offset` in the grid; `order` is even. */
export interface Segment {
  offset: number;
  start: number;
  halfWidth: number;
  panels: number;
  order: number;
}

export interface Grid {
  /** Increasing scores. */
  nodes: Float64Array;
  segments: Segment[];
}

/** Tails beyond this many standard deviations (1e-12) are dropped, more when `depth` asks. */
export const NEGLIGIBLE_SD = 7;

/** The deepest tail, in standard deviations, that keeps its relative accuracy. */
export const DEEPEST_SD = 34;

/**
 * How many standard deviations to keep so that a probability `depth` deep in a tail stays exact:
 * what lies beyond √(depth² + 7²) is smaller than it by e^(−7²/2).
 */
export function reachFor(depth: number): number {
  return Math.sqrt(depth * depth + NEGLIGIBLE_SD * NEGLIGIBLE_SD);
}

/**
 * Nodes for a panel `width` standard deviations wide, for about 1e-11: a normal curve needs a number
 * in proportion to the width, and its exponential slope `depth` deep in a tail adds the second term.
 */
function orderFor(width: number, depth: number): number {
  return 2 * Math.ceil((Math.sqrt(width * (3.3 * width + 5 * depth + 6)) + 3) / 2);
}

/**
 * The finest feature of an integrand, between increments with these standard deviations. When the paths
 * fan out from a narrow range it is a product of two whole normal curves, narrower than either.
 */
export function finestSd(into: number, outOf: number, fansOut: boolean): number {
  return Math.min(into, outOf, fansOut ? (1.2 * into * outOf) / Math.hypot(into, outOf) : Infinity);
}

/** A grid over increasing intervals for functions whose finest feature has standard deviation `sd`. */
export function layGrid(intervals: readonly Interval[], sd: number, depth: number): Grid {
  // The factors in `convolve` stay within the range of a double only for panels this narrow.
  const widest = depth > 20 ? 12 : 24;
  const segments: Segment[] = [];
  let offset = 0;
  for (const { lower, upper } of intervals) {
    if (!(upper > lower)) continue;
    const width = (upper - lower) / sd;
    const panels = Math.ceil(width / widest);
    const order = orderFor(width / panels, depth);
    segments.push({ offset, start: lower, halfWidth: (upper - lower) / (2 * panels), panels, order });
    offset += panels * order;
  }
  const nodes = zeros(offset);
  for (const { offset: first, start, halfWidth, panels, order } of segments) {
    const unit = gaussLegendre(order).nodes;
    for (let panel = 0, at = first; panel < panels; panel++) {
      const centre = start + (2 * panel + 1) * halfWidth;
      for (let i = 0; i < order; i++) nodes[at++] = centre + halfWidth * unit[i];
    }
  }
  return { nodes, segments };
}

/** The grid of a single score: two coincident nodes, as every panel has an even number. */
export function pointGrid(score: number): Grid {
  return {
    nodes: zeros(2).fill(score),
    segments: [{ offset: 0, start: score, halfWidth: 0, panels: 1, order: 2 }],
  };
}

/** Multiplies values at the nodes by their quadrature weights, in place, so that sums are integrals. */
export function weigh(grid: Grid, values: Float64Array): Float64Array {
  for (const { offset, halfWidth, panels, order } of grid.segments) {
    const unit = gaussLegendre(order).weights;
    for (let panel = 0, at = offset; panel < panels; panel++) {
      for (let i = 0; i < order; i++) values[at++] *= halfWidth * unit[i];
    }
  }
  return values;
}
