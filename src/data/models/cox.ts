// The Cox model of a cut: as the test itself, or as the hazard ratio beside another test.
import type { AnalysedLook } from '../../../schemas/analysis/analysis.ts';
import type { Warning } from '../../../schemas/common.ts';
import { fitCox } from '../../analysis/statistics/cox.ts';
import type { Ties } from '../../analysis/statistics/cox-likelihood.ts';
import {
  type ArmComparison,
  NOMINAL_Z,
  thetaOfEstimate,
  waldStatistic,
} from '../../analysis/statistics/look-statistic.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { noAnswer } from '../../refusal.ts';
import type { Cut } from '../subjects/cut.ts';
import { EVENTS_PER_COEFFICIENT, type Term } from '../subjects/model-terms.ts';
import { quoteAll } from '../values/column.ts';

const COX_FAILURES = {
  confounded:
    'cannot tell the treatment from the strata and covariates. Leave out those that follow the arm.',
  unbounded:
    'does not converge: the hazard ratio goes to 0 or infinity, as when an arm has no events. The log-rank test needs no fit; leave out covariates and model to use it.',
  uninformative:
    'has next to no information on the treatment: the covariates nearly tell the arm, or the order of the few events. Use fewer covariates.',
  'not-converged': 'does not converge. Use fewer covariates, or check them for extreme values.',
};

export function byCox(
  cut: Cut,
  terms: readonly Term[],
  events: number,
  scale: EffectScale,
  k: number,
  ties?: Ties,
): ArmComparison {
  const { members } = cut;
  const fit = fitCox(
    cut,
    terms.map(({ values }) => cut.time.map((_, i) => values[members[i]])),
    ties,
  );
  if ('failure' in fit)
    throw noAnswer(`/looks/${k}`, `At look ${k + 1} the Cox model ${COX_FAILURES[fit.failure]}`);
  const named = (indices: number[]): string => quoteAll([...new Set(indices.map((i) => terms[i].name))]);
  const warnings: Warning[] = [];
  if (fit.redundant.length > 0) {
    warnings.push({
      code: 'covariate-redundant',
      message: `${named(fit.redundant)}, or a category of it, adds nothing to the strata and the other covariates and has no coefficient.`,
    });
  }
  if (fit.unbounded.length > 0) {
    warnings.push({
      code: 'coefficient-infinite',
      message: `the coefficient of ${named(fit.unbounded)} does not converge, as when a category has no events. The treatment effect is its limit.`,
    });
  }
  const coefficients = terms.length - fit.redundant.length + 1;
  if (events < EVENTS_PER_COEFFICIENT * coefficients) {
    const message = `the Cox model has ${events} events for ${coefficients} coefficients, so its test is doubtful.`;
    warnings.push({ code: 'few-events', message });
  }
  return {
    statistic: waldStatistic(scale, thetaOfEstimate(scale, fit.estimate), fit.standardError),
    warnings,
  };
}

/** Undefined where the model has no finite estimate, which the other test does not need. */
export function coxBeside(cut: Cut, ties?: Ties): AnalysedLook['cox'] {
  const fit = fitCox(cut, [], ties);
  if ('failure' in fit) return undefined;
  const { estimate, standardError } = fit;
  const [lower, upper] = [-NOMINAL_Z, NOMINAL_Z].map((z) => Math.exp(estimate + z * standardError));
  return { hazardRatio: Math.exp(estimate), standardError, lower, upper };
}
