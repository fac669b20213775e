// A correlation matrix as loadings on independent normal variables, singular or not.

export type Matrix = readonly (readonly number[])[];

/** A variance below this is rounding error: the variable is a combination of the others. */
const NO_VARIANCE = 1e-12;

/** Variances this near are tied. Rounding must not choose between them, or a lattice sum over the factor would jump. */
const TIED = 1e-9;

function leastExplained(left: readonly number[]): number {
  const most = Math.max(...left);
  return left.findIndex((variance) => variance >= most * (1 - TIED));
}

/**
 * L with L Lᵀ = `correlation`, by Cholesky's method: one row for each variable, and as many columns as the rank.
 * Column 0 is the variable `first`; each later one is what is left of the least explained variable. A matrix that
 * is not quite positive semi-definite gives that of a near one.
 */
export function correlationFactor(correlation: Matrix, first = 0): number[][] {
  const rows: number[][] = correlation.map(() => []);
  const left = correlation.map(() => 1);
  for (let pivot = first; left[pivot] > NO_VARIANCE; pivot = leastExplained(left)) {
    const root = Math.sqrt(left[pivot]);
    const own = [...rows[pivot]];
    rows.forEach((row, i) => {
      const rest = own.reduce((total, loading, j) => total - loading * row[j], correlation[i][pivot]);
      const most = left[i] > NO_VARIANCE ? Math.sqrt(left[i]) : 0;
      const loading = i === pivot ? root : Math.max(-most, Math.min(most, rest / root));
      row.push(loading);
      left[i] = i === pivot ? 0 : left[i] - loading * loading;
    });
  }
  return rows;
}
