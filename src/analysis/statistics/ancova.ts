// Analysis of covariance: least squares with a common slope for each covariate and a mean for each stratum.
import { solveSymmetric } from './cholesky.ts';
import { NO_INFORMATION, scaledTerms } from './newton.ts';
import { addSubject, linearPredictor, type RegressionData, type RegressionFailure } from './regression.ts';

/** A residual sum of squares under this share of the total is rounding error. */
const PERFECT_FIT = 1e-18;

export interface AncovaFit {
  /** The adjusted difference, treatment less control. */
  estimate: number;
  standardError: number;
  degrees: number;
}

/** Takes each stratum's mean from one column of `values`, which has `width` columns. */
function centre(
  values: Float64Array,
  width: number,
  column: number,
  stratum: Float64Array,
  sizes: Uint32Array,
): void {
  const totals = new Float64Array(sizes.length);
  for (let i = 0; i < stratum.length; i++) totals[stratum[i]] += values[i * width + column];
  for (let i = 0; i < stratum.length; i++)
    values[i * width + column] -= totals[stratum[i]] / sizes[stratum[i]];
}

/** `stratum` numbers each subject's from 0. Centring within strata fits their means, however many they are. */
export function fitAncova(data: RegressionData, stratum: Float64Array): AncovaFit | RegressionFailure {
  const count = stratum.length;
  const width = data.covariates.length + 1;
  const sizes = new Uint32Array(stratum.reduce((a, b) => Math.max(a, b)) + 1);
  for (const number of stratum) sizes[number]++;
  const degrees = count - width - sizes.filter((size) => size > 0).length;
  if (degrees < 1) return { failure: 'saturated', covariates: [] };

  const x = scaledTerms([...data.covariates, data.treated], Uint32Array.from(stratum.keys()));
  const y = data.response.slice();
  for (let column = 0; column < width; column++) centre(x, width, column, stratum, sizes);
  centre(y, 1, 0, stratum, sizes);
  const [matrix, right] = [new Float64Array(width * width), new Float64Array(width)];
  for (let i = 0; i < count; i++) addSubject(matrix, right, x, i * width, 1, y[i]);
  const { solution, pivots } = solveSymmetric(matrix, right, NO_INFORMATION * count);
  const redundant = [...data.covariates.keys()].filter((i) => pivots[i] === 0);
  if (redundant.length > 0) return { failure: 'singular', covariates: redundant };
  if (pivots[width - 1] === 0) return { failure: 'confounded', covariates: [] };

  let [residual, total] = [0, 0];
  for (let i = 0; i < count; i++) {
    residual += (y[i] - linearPredictor(solution, x, i * width)) ** 2;
    total += y[i] ** 2;
  }
  if (!(residual > Math.max(PERFECT_FIT * total, 1e-30))) return { failure: 'saturated', covariates: [] };
  return {
    estimate: solution[width - 1],
    standardError: Math.sqrt(residual / degrees / pivots[width - 1]),
    degrees,
  };
}
