// Logistic regression on the treatment and covariates, and the rates that it gives each arm.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { RateScale } from '../../endpoints/rate-scales.ts';
import { sum } from '../../numerics/arrays.ts';
import { LARGEST_ERROR, type Likelihood, maximise, NO_INFORMATION, scaledTerms } from './newton.ts';
import { addSubject, linearPredictor, type RegressionData, type RegressionFailure } from './regression.ts';

export interface LogisticFit {
  /** The log odds ratio given the covariates, treatment against control. */
  estimate: number;
  standardError: number;
  /** Each subject's log odds, in the arm that they are in. */
  predictors: Float64Array;
}

const expit = (x: number): number => 1 / (1 + Math.exp(-x));

function likelihoodOf(x: Float64Array, response: Float64Array, beta: Float64Array): Likelihood {
  const width = beta.length;
  const sums = { log: 0, score: new Float64Array(width), information: new Float64Array(width * width) };
  for (let i = 0; i < response.length; i++) {
    const sign = 2 * response[i] - 1;
    const margin = sign * linearPredictor(beta, x, i * width);
    const odds = Math.exp(-Math.abs(margin));
    sums.log += Math.min(margin, 0) - Math.log1p(odds);
    // The chance of the other outcome, kept exact where it is tiny.
    const other = (margin > 0 ? odds : 1) / (1 + odds);
    addSubject(sums.information, sums.score, x, i * width, odds / (1 + odds) ** 2, sign * other);
  }
  return sums;
}

/** The intercept comes first and the treatment last. */
export function fitLogistic({
  response,
  treated,
  covariates,
}: RegressionData): LogisticFit | RegressionFailure {
  const count = response.length;
  const width = covariates.length + 2;
  if (count <= width) return { failure: 'saturated', covariates: [] };
  const x = scaledTerms([treated, ...covariates, treated], Uint32Array.from(response.keys()));
  for (let i = 0; i < count; i++) x[i * width] = 1;
  const fit = maximise((beta) => likelihoodOf(x, response, beta), width, NO_INFORMATION * count);
  if ('failure' in fit)
    return { failure: fit.failure === 'confounded' ? 'confounded' : 'separated', covariates: [] };
  const among = (terms: number[]): number[] => terms.filter((i) => i > 0 && i < width - 1).map((i) => i - 1);
  if (fit.redundant.length > 0) return { failure: 'singular', covariates: among(fit.redundant) };
  if (fit.unbounded.length > 0 || !(fit.standardError <= LARGEST_ERROR)) {
    return { failure: 'separated', covariates: among(fit.unbounded) };
  }
  return {
    estimate: fit.beta[width - 1],
    standardError: fit.standardError,
    predictors: response.map((_, i) => linearPredictor(fit.beta, x, i * width)),
  };
}

/**
 * The effect on `scale` (its logarithm, for a ratio) between the rates that the model gives if all subjects had
 * one arm or the other. The variance is that of the influence function 1(arm) (y − μ) / π + μ, which holds under
 * simple randomisation even if the model is wrong (Ye, Shao, Yi and Zhao 2023). Its divisor is n less the coefficients.
 */
export function standardisedEffect(
  { response, treated, covariates }: RegressionData,
  { estimate, predictors }: LogisticFit,
  scale: RateScale,
): { estimate: number; standardError: number } {
  const count = response.length;
  const share = sum(treated) / count;
  const [control, treatment] = [0, 1].map((arm) =>
    predictors.map((predictor, i) => {
      const chance = expit(predictor + (arm - treated[i]) * estimate);
      return treated[i] === arm ? chance + (response[i] - chance) / (arm ? share : 1 - share) : chance;
    }),
  );
  const rates: Arms = { control: sum(control) / count, treatment: sum(treatment) / count };
  const squares = response.map(
    (_, i) =>
      (scale.linkSlope(rates.treatment) * (treatment[i] - rates.treatment) -
        scale.linkSlope(rates.control) * (control[i] - rates.control)) **
      2,
  );
  const effect = scale.effectOf(rates);
  return {
    estimate: scale.ratio ? Math.log(effect) : effect,
    standardError: Math.sqrt(sum(squares) / (count * (count - covariates.length - 2))),
  };
}
