// The treatment effect in a stratified Cox model (Jennison 2022, 1.6c), by Newton's method with step halving.
import { sum } from '../../numerics/arrays.ts';
import { solveSymmetric } from './cholesky.ts';
import { type CoxData, coxLikelihood } from './cox-likelihood.ts';
import type { StratifiedData } from './log-rank.ts';
import { TimeOrder } from './time-order.ts';

/** Evaluations of the likelihood. A regular fit takes about 6, and one with an infinite coefficient about 25. */
const STEP_LIMIT = 45;

/** The last step is one that would raise twice the log likelihood by less than this. */
const LAST_GAIN = 1e-9;

/** A term has a range of 1. If its coefficient still moves this far at the end, it is going to infinity. */
const STILL_MOVING = 0.05;

/** Information below this, for each event, is rounding error. */
const NO_INFORMATION = 1e-13;

/** With a larger standard error the interval spans 17 orders of magnitude, and its limits may overflow. */
const LARGEST_ERROR = 10;

export type CoxFit =
  | {
      /** The log hazard ratio, treatment against control. */
      estimate: number;
      standardError: number;
      /** Covariates, by index, that add nothing to the strata and the covariates before them. */
      redundant: number[];
      /** Covariates whose coefficient is infinite, as for a category without events. The estimate is its limit. */
      unbounded: number[];
    }
  | { failure: 'confounded' | 'unbounded' | 'uninformative' | 'not-converged' };

/** Sorted, with each term centred and scaled to a range of 1. Treatment comes last. */
function arrange(data: StratifiedData, covariates: readonly ArrayLike<number>[]): CoxData {
  const count = data.time.length;
  const order = new Uint32Array(count);
  const sorter = new TimeOrder(count);
  data.strataEnds.forEach((end, s) => {
    const start = s === 0 ? 0 : data.strataEnds[s - 1];
    order.set(sorter.sort(data.time, start, end), start);
  });
  const columns = [...covariates, data.treated];
  const width = columns.length;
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
  const time = data.time.map((_, i) => data.time[order[i]]);
  const event = data.event.map((_, i) => data.event[order[i]]);
  return { time, event, strataEnds: data.strataEnds, terms, width };
}

/** Each covariate has one number for each subject; a category is given as indicators. */
export function fitCox(subjects: StratifiedData, covariates: readonly ArrayLike<number>[]): CoxFit {
  const data = arrange(subjects, covariates);
  const floor = NO_INFORMATION * sum(data.event);
  let beta = new Float64Array(data.width);
  let fit = coxLikelihood(data, beta);
  let { solution: step, pivots } = solveSymmetric(fit.information, fit.score, floor);
  const atStart = pivots;
  if (atStart[data.width - 1] === 0) return { failure: 'confounded' };

  let length = 1;
  for (let count = 1; count < STEP_LIMIT; count++) {
    const gain = sum(step.map((move, i) => move * fit.score[i]));
    const moved = beta.map((value, i) => value + length * step[i]);
    const tried = coxLikelihood(data, moved);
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

    const runsOff = (i: number): boolean =>
      atStart[i] > 0 && (pivots[i] === 0 || Math.abs(step[i]) > STILL_MOVING);
    const treatment = data.width - 1;
    if (runsOff(treatment)) return { failure: 'unbounded' };
    const standardError = 1 / Math.sqrt(pivots[treatment]);
    if (standardError > LARGEST_ERROR) return { failure: 'uninformative' };
    const indices = covariates.map((_, i) => i);
    return {
      estimate: beta[treatment],
      standardError,
      redundant: indices.filter((i) => atStart[i] === 0),
      unbounded: indices.filter(runsOff),
    };
  }
  return { failure: 'not-converged' };
}
