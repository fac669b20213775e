// The treatment effect in a stratified Cox model (Jennison 2022, 1.6c).
import { sum } from '../../numerics/arrays.ts';
import { type CoxData, coxLikelihood, type Ties } from './cox-likelihood.ts';
import type { StratifiedData } from './log-rank.ts';
import { LARGEST_ERROR, maximise, NO_INFORMATION, scaledTerms } from './newton.ts';
import { TimeOrder } from './time-order.ts';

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
  const [terms, width] = [scaledTerms(columns, order), columns.length];
  const time = data.time.map((_, i) => data.time[order[i]]);
  const event = data.event.map((_, i) => data.event[order[i]]);
  return { time, event, strataEnds: data.strataEnds, terms, width };
}

/** Each covariate has one number for each subject; a category is given as indicators. */
export function fitCox(
  subjects: StratifiedData,
  covariates: readonly ArrayLike<number>[],
  ties: Ties = 'efron',
): CoxFit {
  const data = arrange(subjects, covariates);
  const fit = maximise(
    (beta) => coxLikelihood(data, beta, ties),
    data.width,
    NO_INFORMATION * sum(data.event),
  );
  if ('failure' in fit) return fit;
  const { beta, standardError, redundant, unbounded } = fit;
  const treatment = data.width - 1;
  if (unbounded.includes(treatment)) return { failure: 'unbounded' };
  if (standardError > LARGEST_ERROR) return { failure: 'uninformative' };
  return { estimate: beta[treatment], standardError, redundant, unbounded };
}
