// The design's test, or a Cox model, at each cutoff.

import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { SurvivalEndpoint } from '../../schemas/design/endpoints.ts';
import { stratifiedLogRank } from '../analysis/statistics/log-rank.ts';
import { type ArmComparison, waldStatistic } from '../analysis/statistics/look-statistic.ts';
import type { LookContext } from '../analysis/statistics/summaries.ts';
import type { EffectScale } from '../endpoints/endpoint.ts';
import { noAnswer } from '../refusal.ts';
import type { RowLook } from './endpoints/entry.ts';
import { byCox, coxBeside } from './models/cox.ts';
import { type Cohort, checkArmSizes } from './subjects/cohort.ts';
import { byStratum, type Cut, cutAt, inOwnUnit } from './subjects/cut.ts';
import { eventsOf, followUpOf } from './subjects/follow-up.ts';
import { strataOf, termsOf } from './subjects/model-terms.ts';
import { oneArmStrata } from './subjects/stray-labels.ts';
import { survivalCurves } from './survival-curves.ts';
import { byOwnTest, checkOwnTest } from './survival-tests.ts';
import { timeScaleWarnings } from './survival-time-scale.ts';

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

function countByArm({ event, treated }: Cut): { n: number; events: number }[] {
  const arms = [0, 1].map(() => ({ n: 0, events: 0 }));
  for (let i = 0; i < event.length; i++) {
    arms[treated[i]].n++;
    arms[treated[i]].events += event[i];
  }
  return arms;
}

export function survivalStatistics(
  { test, strata }: SurvivalEndpoint,
  cohort: Cohort,
  context: LookContext,
  query: RowQuery,
  cutoffs: readonly number[],
): RowLook[] {
  const { scale } = context.endpoint;
  if (test) checkOwnTest(test, query);
  if (strata && strata.length > 1 && !query.strata) {
    const message =
      'The design has strata, but none were named, so this test is not stratified. Name their columns with strata.';
    cohort.sheet.warnings.push({ code: 'strata-not-named', message });
  }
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
    const timed = inOwnUnit(cut, subjects.unit);
    const own = byOwnTest(timed, test, scale, k);
    if (k === cutoffs.length - 1)
      cohort.sheet.warnings.push(...timeScaleWarnings(timed, test, context.endpoint.calendar?.pooled?.()));
    const { statistic, warnings } =
      own ?? (terms ? byCox(cut, terms, events, scale, k, query.ties) : byLogRank(cut, scale, k));
    if (scale.ratio && (control.events === 0 || treatment.events === 0)) {
      const message =
        'one arm has no events, so the hazard ratio is only a one-step estimate from the log-rank statistic.';
      warnings.push({ code: 'no-events-in-arm', message });
    }
    const information = own?.information ?? statistic.standardError ** -2;
    const byCount = (own ? query.fractionBy : context.fractionBy) === 'count';
    return {
      ...statistic,
      progress: { ...(byCount ? { events } : { information }), covariance: own?.covariance },
      components: own?.components,
      information,
      sizePerInformation: own ? undefined : events / information,
      shown: {
        sampleSize: cut.time.length,
        events,
        control,
        treatment,
        cox: terms ? undefined : coxBeside(cut, query.ties),
      },
      curves: k === cutoffs.length - 1 ? survivalCurves(cut, subjects.unit) : undefined,
      warnings,
    };
  });
}
