// Checks that a matrix is the correlation of some statistics.
import { invalid } from '../refusal.ts';

/** Entries rounded to three decimals can take a singular matrix, as of a population and its two parts, this far below zero. */
const ROUNDING = 5e-3;

/** By Cholesky's elimination, on the matrix with `ROUNDING` added to its diagonal. */
function isSemidefinite(matrix: readonly (readonly number[])[]): boolean {
  const rest = matrix.map((row, i) => row.map((value, j) => (i === j ? value + ROUNDING : value)));
  return rest.every((pivot, i) => {
    for (const row of rest.slice(i + 1)) {
      const factor = row[i] / pivot[i];
      for (let j = i; j < row.length; j++) row[j] -= factor * pivot[j];
    }
    return pivot[i] > 0;
  });
}

export function checkCorrelation(matrix: readonly (readonly number[])[], size: number): void {
  const checkLength = (at: string, length: number): void => {
    if (length !== size)
      throw invalid(
        at,
        `correlation has ${length} entries here, but needs ${size}: one for each hypothesis.`,
      );
  };
  checkLength('/correlation', matrix.length);
  for (const [i, row] of matrix.entries()) {
    checkLength(`/correlation/${i}`, row.length);
    for (let j = 0; j <= i; j++) {
      const wanted = i === j ? 1 : matrix[j][i];
      if (Math.abs(row[j] - wanted) <= 1e-9) continue;
      throw invalid(
        `/correlation/${i}/${j}`,
        `correlation has ${row[j]} here, but must have ${wanted}: it is symmetric, with 1 on its diagonal.`,
      );
    }
  }
  if (!isSemidefinite(matrix)) {
    throw invalid(
      '/correlation',
      'correlation is not positive semidefinite, so no statistics have it. Check its entries.',
    );
  }
}
