// Chances for the largest of several correlated z statistics, look by look. Every statistic rises with one normal
// variable y, the mean of those at the present look. Given all else, each bound is therefore a threshold for y, and
// y is integrated exactly. The rest is averaged over a fixed lattice.
import { correlationFactor } from '../numerics/correlation-factor.ts';
import { folded, LATTICE_DIMENSIONS, type LatticeSize, LatticeWalk } from '../numerics/lattice-rule.ts';
import { upperQuantile, upperTail } from '../numerics/normal.ts';
import type { Components } from './distribution.ts';

/** A standardised statistic is slope × (y + offsets[point]). */
interface Ray {
  component: number;
  slope: number;
  offsets: Float64Array;
}

/** By look, up to the present one. */
export type Rays = Ray[][];

/** Data can make two scores all but uncorrelated. */
const SMALLEST_SLOPE = 1e-4;

const latticeNormals = new Map<LatticeSize, Float64Array[]>();

/** The standard normal values of one dimension, at every point. */
function normalsOf(size: LatticeSize, dimension: number): Float64Array {
  const known = latticeNormals.get(size) ?? [];
  latticeNormals.set(size, known);
  if (!known[dimension]) {
    const walk = new LatticeWalk(size, dimension + 1);
    known[dimension] = new Float64Array(size).map(() => {
      walk.next();
      return upperQuantile(folded(walk.cell[dimension], size));
    });
  }
  return known[dimension];
}

/** Scores have independent increments, so two looks' covariance is that at the earlier one. */
export function raysTo(present: number, { covariance, tested }: Components, size: LatticeSize): Rays {
  const variables = tested
    .slice(0, present + 1)
    .flatMap((own, look) => own.map((component) => ({ look, component })));
  const sd = variables.map(({ look, component }) => Math.sqrt(covariance[look][component][component]));
  const correlation = variables.map((a, i) =>
    variables.map((b, j) =>
      Math.min(1, covariance[Math.min(a.look, b.look)][a.component][b.component] / (sd[i] * sd[j])),
    ),
  );
  const nowOf = (values: readonly number[]): number =>
    values.reduce((total, value, i) => (variables[i].look === present ? total + value : total), 0);
  const withSum = correlation.map(nowOf);
  const withMean = withSum.map((value) => value / Math.sqrt(nowOf(withSum)));
  const [, ...rows] = correlationFactor([
    [1, ...withMean],
    ...correlation.map((row, i) => [withMean[i], ...row]),
  ]);
  const points = rows[0].length > 1 ? size : 1;
  const rays: Rays = tested.slice(0, present + 1).map(() => []);
  rows.forEach(([loading, ...others], i) => {
    const slope = Math.max(SMALLEST_SLOPE, loading);
    const offsets = new Float64Array(points);
    // Each dimension explains less than the one before, so those past the lattice's add next to nothing.
    others.slice(0, LATTICE_DIMENSIONS).forEach((other, dimension) => {
      if (other === 0) return;
      const [normals, step] = [normalsOf(size, dimension), other / slope];
      for (let point = 0; point < points; point++) offsets[point] += step * normals[point];
    });
    rays[variables[i].look].push({ component: variables[i].component, slope, offsets });
  });
  return rays;
}

/** The trials that reach one look, as an interval of y at each point. */
export class Arrivals {
  private readonly rays: Rays;
  private readonly law: Pick<Components, 'mean' | 'sd'>;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly upperTails: Float64Array;
  private readonly scratch: Float64Array;

  /** `efficacy` and `futility` are the bounds at the earlier looks. */
  constructor(
    rays: Rays,
    law: Pick<Components, 'mean' | 'sd'>,
    efficacy: readonly number[],
    futility: readonly number[],
  ) {
    const points = rays[0][0].offsets.length;
    this.rays = rays;
    this.law = law;
    this.lower = new Float64Array(points).fill(-Infinity);
    this.upper = new Float64Array(points).fill(Infinity);
    this.upperTails = new Float64Array(points);
    this.scratch = new Float64Array(points);
    const { lower, upper, upperTails } = this;
    for (let look = 0; look < rays.length - 1; look++) {
      if (efficacy[look] < Infinity) this.lowerTo(upper, look, efficacy[look]);
      if (futility[look] === -Infinity) continue;
      const thresholds = this.lowerTo(this.scratch.fill(Infinity), look, futility[look]);
      for (let point = 0; point < points; point++) lower[point] = Math.max(lower[point], thresholds[point]);
    }
    for (let point = 0; point < points; point++) upperTails[point] = upperTail(upper[point]);
  }

  /** The chance of arriving, and of a largest z of at least `z`. */
  chanceAbove(z: number): number {
    if (z === Infinity) return 0;
    const { lower, upper, upperTails } = this;
    const thresholds = this.lowerTo(this.scratch.fill(Infinity), this.rays.length - 1, z);
    let total = 0;
    for (let point = 0; point < lower.length; point++) {
      const from = Math.max(lower[point], thresholds[point]);
      if (from < upper[point]) total += upperTail(from) - upperTails[point];
    }
    return total / lower.length;
  }

  /** The chance of arriving, and of a largest z of at most `z`. */
  chanceBelow(z: number): number {
    if (z === -Infinity) return 0;
    const { lower, upper } = this;
    const thresholds = this.lowerTo(this.scratch.fill(Infinity), this.rays.length - 1, z);
    let total = 0;
    for (let point = 0; point < lower.length; point++) {
      const to = Math.min(upper[point], thresholds[point]);
      if (to > lower[point]) total += upperTail(-to) - upperTail(-lower[point]);
    }
    return total / lower.length;
  }

  /** Lowers each entry to the y from which the largest z of a look reaches `z`. */
  private lowerTo(thresholds: Float64Array, look: number, z: number): Float64Array {
    for (const { component, slope, offsets } of this.rays[look]) {
      const level = (z - this.law.mean[look][component]) / (this.law.sd[look][component] * slope);
      for (let point = 0; point < offsets.length; point++) {
        thresholds[point] = Math.min(thresholds[point], level - offsets[point]);
      }
    }
    return thresholds;
  }
}
