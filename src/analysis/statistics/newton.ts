// The maximum of a concave likelihood by Newton's method with step halving, for terms that have a range of 1.
import { sum } from '../../numerics/arrays.ts';
import { solveSymmetric } from './cholesky.ts';

/** Evaluations of the likelihood. A regular fit takes about 6, and one with an infinite coefficient about 25. */
const STEP_LIMIT = 45;

/** The last step is one that would raise twice the log likelihood by less than this. */
const LAST_GAIN = 1e-9;

/** A term has a range of 1. If its coefficient still moves this far at the end, it is going to infinity. */
const STILL_MOVING = 0.05;

/** Information below this, for each observation, is rounding error. */
export const NO_INFORMATION = 1e-13;

/** With a larger standard error of its logarithm, a ratio's interval spans 17 orders of magnitude. */
export const LARGEST_ERROR = 10;

export interface Likelihood {
  log: number;
  score: Float64Array;
  /** The lower triangle, by rows. */
  information: Float64Array;
}

export interface Maximum {
  beta: Float64Array;
  /** That of the last coefficient, which is the treatment's. */
  standardError: number;
  /** Terms, by index, that add nothing to those before them. */
  redundant: number[];
  /** Terms whose coefficient is infinite. */
  unbounded: number[];
}

/** The terms of `count` subjects, by rows, each centred and scaled to a range of 1. A constant one is 0. */
export function scaledTerms(columns: readonly ArrayLike<number>[], order: ArrayLike<number>): Float64Array {
  const [count, width] = [order.length, columns.length];
  const terms = new Float64Array(count * width);
  columns.forEach((values, column) => {
    let [lowest, highest] = [Infinity, -Infinity];
    for (let i = 0; i < count; i++) {
      lowest = Math.min(lowest, values[i]);
      highest = Math.max(highest, values[i]);
    }
    if (!(highest > lowest)) return;
    const mean = sum(values) / count;
    for (let i = 0; i < count; i++)
      terms[i * width + column] = (values[order[i]] - mean) / (highest - lowest);
  });
  return terms;
}

/** `confounded`: the last term adds nothing to the others. Information under `floor` counts as none. */
export function maximise(
  likelihood: (beta: Float64Array) => Likelihood,
  width: number,
  floor: number,
): Maximum | { failure: 'confounded' | 'not-converged' } {
  let beta = new Float64Array(width);
  let fit = likelihood(beta);
  let { solution: step, pivots } = solveSymmetric(fit.information, fit.score, floor);
  const atStart = pivots;
  if (atStart[width - 1] === 0) return { failure: 'confounded' };

  let length = 1;
  for (let count = 1; count < STEP_LIMIT; count++) {
    const gain = sum(step.map((move, i) => move * fit.score[i]));
    const moved = beta.map((value, i) => value + length * step[i]);
    const tried = likelihood(moved);
    // A fall within the rounding error of the likelihood is no fall.
    if (
      !(tried.log >= fit.log - 1e-11 * (1 + Math.abs(fit.log)) && Number.isFinite(sum(tried.information)))
    ) {
      length /= 2;
      continue;
    }
    [beta, fit, length] = [moved, tried, 1];
    ({ solution: step, pivots } = solveSymmetric(fit.information, fit.score, floor));
    if (gain > LAST_GAIN) continue;

    const indices = [...beta.keys()];
    return {
      beta,
      standardError: 1 / Math.sqrt(pivots[width - 1]),
      redundant: indices.filter((i) => atStart[i] === 0),
      unbounded: indices.filter(
        (i) => atStart[i] > 0 && (pivots[i] === 0 || Math.abs(step[i]) > STILL_MOVING),
      ),
    };
  }
  return { failure: 'not-converged' };
}
