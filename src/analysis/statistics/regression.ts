// What the regressions of a response on the treatment and covariates take and give.

/** One entry for each subject. A category is given as indicators. */
export interface RegressionData {
  response: Float64Array;
  treated: Float64Array;
  covariates: readonly Float64Array[];
}

export interface RegressionFailure {
  /**
   * singular: a covariate adds nothing to those before it. confounded: nor does the treatment. separated: a
   * coefficient is infinite. saturated: nothing is left from which to estimate the variance.
   */
  failure: 'singular' | 'confounded' | 'separated' | 'saturated';
  /** The covariates at fault, by index, if any are. */
  covariates: number[];
}

/** Adds weight × x xᵀ to the lower triangle of `matrix`, and residual × x to `right`. */
export function addSubject(
  matrix: Float64Array,
  right: Float64Array,
  x: Float64Array,
  at: number,
  weight: number,
  residual: number,
): void {
  const width = right.length;
  for (let i = 0; i < width; i++) {
    right[i] += residual * x[at + i];
    const weighted = weight * x[at + i];
    for (let j = 0; j <= i; j++) matrix[i * width + j] += weighted * x[at + j];
  }
}

export function linearPredictor(beta: Float64Array, x: Float64Array, at: number): number {
  let total = 0;
  for (let i = 0; i < beta.length; i++) total += beta[i] * x[at + i];
  return total;
}
