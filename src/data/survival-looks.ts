// The log-rank test or a Cox model at each cutoff.

import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { Warning } from '../../schemas/common.ts';
import { fitCox } from '../analysis/statistics/cox.ts';
import { stratifiedLogRank } from '../analysis/statistics/log-rank.ts';
import {
  type ArmComparison,
  type LookStatistic,
  thetaOfEstimate,
  waldStatistic,
} from '../analysis/statistics/look-statistic.ts';
import type { LookContext } from '../analysis/statistics/summaries.ts';
import type { EffectScale } from '../endpoints/endpoint.ts';
import { noAnswer } from '../refusal.ts';
import { type Cohort, checkArmSizes } from './subjects/cohort.ts';
import { byStratum, type Cut, cutAt } from './subjects/cut.ts';
import { eventsOf, followUpOf } from './subjects/follow-up.ts';
import { strataOf, type Term, termsOf } from './subjects/model-terms.ts';
import { oneArmStrata } from './subjects/stray-labels.ts';
import { quoteAll } from './values/column.ts';

/** A rule of thumb for when a Cox model's Wald test can be trusted. */
const EVENTS_PER_COEFFICIENT = 5;

const COX_FAILURES = {
  confounded:
    'cannot tell the treatment from the strata and covariates. Leave out those that follow the arm.',
  unbounded:
    'does not converge: the hazard ratio goes to 0 or infinity, as when an arm has no events. The log-rank test needs no fit; leave out covariates and model to use it.',
  uninformative:
    'has next to no information on the treatment: the covariates nearly tell the arm, or the order of the few events. Use fewer covariates.',
  'not-converged': 'does not converge. Use fewer covariates, or check them for extreme values.',
};

export function usesCox({ covariates, model }: RowQuery): boolean {
  return covariates !== undefined || model === 'cox';
}

/** θ̂ = Z / √V (Jennison 2022, 1.6c). */
function byLogRank(cut: Cut, scale: EffectScale, k: number): ArmComparison {
  const { excess, variance } = stratifiedLogRank(cut, scale.nullEffect);
  if (!(variance > 0)) {
    throw noAnswer(
      `/looks/${k}`,
      `At look ${k + 1} no event has subjects of both arms at risk in its stratum, so the log-rank test has no information. Check the strata.`,
    );
  }
  return {
    statistic: waldStatistic(scale, (scale.direction * excess) / variance, variance ** -0.5),
    warnings: [],
  };
}

function byCox(
  cut: Cut,
  terms: readonly Term[],
  events: number,
  scale: EffectScale,
  k: number,
): ArmComparison {
  const { members } = cut;
  const fit = fitCox(
    cut,
    terms.map(({ values }) => cut.time.map((_, i) => values[members[i]])),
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

function countByArm({ event, treated }: Cut): { n: number; events: number }[] {
  const arms = [0, 1].map(() => ({ n: 0, events: 0 }));
  for (let i = 0; i < event.length; i++) {
    arms[treated[i]].n++;
    arms[treated[i]].events += event[i];
  }
  return arms;
}

export function survivalStatistics(
  cohort: Cohort,
  context: LookContext,
  query: RowQuery,
  cutoffs: readonly number[],
): LookStatistic[] {
  const { scale } = context.endpoint;
  const subjects = {
    ...followUpOf(cohort, query),
    entry: cohort.entry,
    treated: cohort.treated,
    event: eventsOf(cohort, query),
    stratum: strataOf(cohort),
  };
  const terms = usesCox(query) ? termsOf(cohort, query, cutoffs.length) : undefined;
  cohort.sheet.warnings.push(...oneArmStrata(cohort, subjects.stratum));
  const order = byStratum(subjects.stratum);

  return cutoffs.map((cutoff, k) => {
    const cut = cutAt(subjects, order, cutoff);
    const [control, treatment] = countByArm(cut);
    const events = control.events + treatment.events;
    checkArmSizes([control.n, treatment.n], 1, `/looks/${k}`);
    if (events === 0) {
      throw noAnswer(
        `/looks/${k}`,
        `Look ${k + 1} has no events, so there is nothing to test. Leave its cutoff out, or check how events are coded.`,
      );
    }
    const { statistic, warnings } = terms ? byCox(cut, terms, events, scale, k) : byLogRank(cut, scale, k);
    if (control.events === 0 || treatment.events === 0) {
      const message =
        'one arm has no events, so the hazard ratio is only a one-step estimate from the log-rank statistic.';
      warnings.push({ code: 'no-events-in-arm', message });
    }
    const information = statistic.standardError ** -2;
    return {
      ...statistic,
      progress: context.fractionBy === 'count' ? { events } : { information },
      information,
      sizePerInformation: events / information,
      shown: { sampleSize: cut.time.length, events, control, treatment },
      warnings,
    };
  });
}
