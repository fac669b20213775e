// Chances for correlated standard normal variables, by separation of variables (Genz 1992) on a fixed lattice.
// The same input always gives the same answer, and the answer is continuous in the limits. The correlation may be
// singular (Genz and Kwong 2000).
import { correlationFactor, type Matrix } from './correlation-factor.ts';
import { folded, LATTICE_DIMENSIONS, type LatticeSize, LatticeWalk } from './lattice-rule.ts';
import { lowerTail, upperQuantile } from './normal.ts';

export const MOST_VARIABLES = LATTICE_DIMENSIONS + 1;

/** A smaller loading is rounding error. */
const NO_LOADING = 1e-7;

/** Up to this many dimensions, Sidi's (1993) change of variable gains several digits over folding. */
const FEW_DIMENSIONS = 3;

/** lower < Σ loadings[j] yⱼ + y < upper, for the variable y after those with loadings. */
interface Constraint {
  loadings: number[];
  lower: number;
  upper: number;
}

/** Each limit falls on the last independent variable on which its own variable depends. */
function constraintsOf(factor: Matrix, lower: readonly number[], upper: readonly number[]): Constraint[][] {
  const byVariable: Constraint[][] = factor[0].map(() => []);
  factor.forEach((row, i) => {
    const at = row.findLastIndex((loading) => Math.abs(loading) > NO_LOADING);
    const ends = [lower[i] / row[at], upper[i] / row[at]];
    const loadings = row.slice(0, at).map((loading) => loading / row[at]);
    byVariable[at].push({ loadings, lower: Math.min(...ends), upper: Math.max(...ends) });
  });
  return byVariable;
}

/** The product of each variable's chance given those before it, which are placed at the quantiles `at`. */
function productAt(constraints: readonly Constraint[][], at: Float64Array, values: Float64Array): number {
  let product = 1;
  for (let j = 0; j < constraints.length; j++) {
    let from = -Infinity;
    let to = Infinity;
    for (const { loadings, lower, upper } of constraints[j]) {
      let shift = 0;
      for (let i = 0; i < j; i++) shift += loadings[i] * values[i];
      from = Math.max(from, lower - shift);
      to = Math.min(to, upper - shift);
    }
    // An interval that reaches the upper tail alone is mirrored, to keep its relative accuracy.
    const mirrored = to === Infinity;
    const below = mirrored ? 0 : lowerTail(from);
    const chance = lowerTail(mirrored ? -from : to) - below;
    if (!(chance > 1e-300)) return 0;
    product *= chance;
    if (j === at.length) break;
    const quantile = upperQuantile(Math.min(1 - 1e-16, Math.max(1e-305, below + at[j] * chance)));
    values[j] = mirrored ? quantile : -quantile;
  }
  return product;
}

/**
 * P(lowerᵢ < Zᵢ < upperᵢ for every i). Limits may be infinite. Put first the variable whose limits are least
 * likely: its own chance is then exact. A call costs about `points` × 0.1 µs for each variable.
 */
export function rectangleChance(
  correlation: Matrix,
  lower: readonly number[],
  upper: readonly number[],
  points: LatticeSize = 4093,
): number {
  if (lower.some((limit, i) => !(limit < upper[i]))) return 0;
  const constraints = constraintsOf(correlationFactor(correlation), lower, upper);
  const at = new Float64Array(constraints.length - 1);
  const values = new Float64Array(at.length);
  if (at.length === 0) return productAt(constraints, at, values);
  const size = at.length === 1 ? 1021 : points;
  const walk = new LatticeWalk(size, at.length);
  let total = 0;
  for (let point = 0; point < size; point++, walk.next()) {
    let weight = 1;
    for (let j = 0; j < at.length; j++) {
      if (at.length > FEW_DIMENSIONS) at[j] = folded(walk.cell[j], size);
      else {
        const angle = (2 * Math.PI * (walk.cell[j] + 0.25)) / size;
        at[j] = (angle - Math.sin(angle)) / (2 * Math.PI);
        weight *= 1 - Math.cos(angle);
      }
    }
    total += weight * productAt(constraints, at, values);
  }
  return Math.min(1, total / size);
}

/**
 * P(Zᵢ ≥ boundsᵢ for some i), with relative accuracy however small it is: the sum over i of the chance that Zᵢ
 * passes its bound and no earlier one does. A bound of Infinity leaves its variable out.
 * With `from`, only the outcomes in which no variable before that one passes are counted.
 */
export function exceedanceChance(
  correlation: Matrix,
  bounds: readonly number[],
  points?: LatticeSize,
  from = 0,
): number {
  const counted = bounds.flatMap((bound, i) => (bound < Infinity ? [i] : []));
  let total = 0;
  for (const [rank, i] of counted.entries()) {
    if (i < from) continue;
    const order = [i, ...counted.slice(0, rank)];
    total += rectangleChance(
      order.map((row) => order.map((column) => correlation[row][column])),
      order.map((j) => (j === i ? bounds[i] : -Infinity)),
      order.map((j) => (j === i ? Infinity : bounds[j])),
      points,
    );
  }
  return Math.min(1, total);
}
