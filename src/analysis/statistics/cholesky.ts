// Solving with an information matrix, some of whose columns may add nothing to those before them.

/** A column is redundant when those before it explain all but this share of it. */
const REDUNDANT = 1e-11;

export interface Solved {
  /** 0 for a redundant column. */
  solution: Float64Array;
  /** The information left to each column, given those before it; 0 for a redundant one. */
  pivots: Float64Array;
}

/**
 * Solves A x = b by A = L D Lᵀ, reading the lower triangle of `matrix` by rows. A pivot under `floor`
 * counts as zero. The last entry of the inverse's diagonal is one over the last pivot.
 */
export function solveSymmetric(matrix: Float64Array, right: Float64Array, floor: number): Solved {
  const size = right.length;
  const lower = matrix.slice();
  const pivots = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = lower[i * size + j];
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k] * pivots[k];
      if (j < i) lower[i * size + j] = pivots[j] > 0 ? rest / pivots[j] : 0;
      else if (rest > Math.max(floor, REDUNDANT * matrix[i * size + i])) pivots[i] = rest;
    }
  }
  const solution = right.slice();
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) solution[i] -= lower[i * size + k] * solution[k];
  }
  for (let i = size - 1; i >= 0; i--) {
    solution[i] = pivots[i] > 0 ? solution[i] / pivots[i] : 0;
    for (let k = i + 1; k < size; k++) solution[i] -= lower[k * size + i] * solution[k];
  }
  return { solution, pivots };
}
