// Rates with strata or covariates: the stratified score test, or logistic regression.

import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { RowReport } from '../../../schemas/analysis/row-report.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { fitLogistic, standardisedEffect } from '../../analysis/statistics/logistic.ts';
import {
  type ArmComparison,
  nominalInterval,
  type Statistic,
  thetaOfEstimate,
  waldStatistic,
} from '../../analysis/statistics/look-statistic.ts';
import { invertScore } from '../../analysis/statistics/rate-tests.ts';
import {
  mantelFleiss,
  mantelHaenszel,
  oddsRatioError,
  type Stratum,
  stratifiedScore,
} from '../../analysis/statistics/stratified-rates.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { rateScales, SMALLEST_CELL } from '../../endpoints/rate-scales.ts';
import { sum } from '../../numerics/arrays.ts';
import { noAnswer } from '../../refusal.ts';
import { EVENTS_PER_COEFFICIENT } from '../subjects/model-terms.ts';
import { type Adjustment, fitRefusal, type LookSample } from './adjustment.ts';

/** The strata that hold both arms, those that are alike being counted together. */
function tablesOf({ response, treated, stratum }: LookSample): Stratum[] {
  const cells = new Uint32Array(4 * (stratum.reduce((a, b) => Math.max(a, b)) + 1));
  for (let i = 0; i < stratum.length; i++) cells[4 * stratum[i] + 2 * treated[i] + response[i]]++;
  const strata = new Map<string, Stratum>();
  for (let at = 0; at < cells.length; at += 4) {
    const [d, c, b, a] = cells.subarray(at, at + 4);
    if (a + b === 0 || c + d === 0) continue;
    const key = `${a} ${b} ${c} ${d}`;
    const copies = (strata.get(key)?.copies ?? 0) + 1;
    strata.set(key, {
      sizes: { control: c + d, treatment: a + b },
      events: { control: c, treatment: a },
      copies,
    });
  }
  return [...strata.values()];
}

function stratifiedStatistic(
  spec: BinaryEndpoint,
  scale: EffectScale,
  strata: Stratum[],
  k: number,
): Statistic {
  const estimate = mantelHaenszel(spec.scale, strata);
  const atNull = stratifiedScore(spec.scale, strata, scale.nullEffect);
  const [z, standardError] = [scale.direction * atNull.z, atNull.standardError];
  if (Number.isNaN(estimate) || !(standardError > 0 && standardError < Infinity)) {
    throw noAnswer(
      `/looks/${k}`,
      `At look ${k + 1} no stratum has both arms and both outcomes, so the stratified test has no information. Check the strata.`,
    );
  }
  const theta = scale.toTheta(estimate);
  if (!Number.isFinite(theta)) return waldStatistic(scale, z * standardError, standardError);
  const score = (effect: number): number => stratifiedScore(spec.scale, strata, effect).z;
  return {
    z,
    standardError,
    effectAt: (other) => invertScore(score, estimate, scale, standardError, other),
    // The interval that other programs print beside this estimate.
    ...(spec.scale === 'odds-ratio' && {
      interval: nominalInterval(waldStatistic(scale, theta, oddsRatioError(strata))),
    }),
  };
}

export function stratifiedRates(spec: BinaryEndpoint, scale: EffectScale): Adjustment {
  return {
    compare(sample, k): ArmComparison {
      const strata = tablesOf(sample);
      const statistic = stratifiedStatistic(spec, scale, strata, k);
      const warnings: Warning[] = [];
      if (mantelFleiss(strata) < SMALLEST_CELL) {
        const message = `the strata hold too few events, or too few subjects without one, for Mantel and Fleiss’s rule, so the normal approximation is doubtful.`;
        warnings.push({ code: 'few-events', message });
      }
      if (!Number.isFinite(scale.toTheta(mantelHaenszel(spec.scale, strata)))) {
        const message =
          'the ratio is 0 or infinite, so its estimates and limits are one-step values from the score statistic.';
        warnings.push({ code: 'extreme-rate', message });
      }
      return { statistic, warnings };
    },
  };
}

/** The model's own odds ratio, or on another scale the effect between its standardised rates. */
export function logisticRates(spec: BinaryEndpoint, scale: EffectScale): Adjustment {
  return {
    strataAsTerms: true,
    compare(sample, k): ArmComparison {
      const fit = fitLogistic(sample);
      if ('failure' in fit) throw fitRefusal('logistic regression', fit, sample, k);
      const { estimate, standardError } =
        spec.scale === 'odds-ratio' ? fit : standardisedEffect(sample, fit, rateScales[spec.scale]);
      const events = sum(sample.response);
      const [rarer, coefficients] = [
        Math.min(events, sample.response.length - events),
        sample.covariates.length + 1,
      ];
      const message = `the logistic regression has ${rarer} subjects with the rarer outcome for ${coefficients} coefficients, so its test is doubtful.`;
      return {
        statistic: waldStatistic(scale, thetaOfEstimate(scale, estimate), standardError),
        warnings: rarer < EVENTS_PER_COEFFICIENT * coefficients ? [{ code: 'few-events', message }] : [],
      };
    },
  };
}

export function rateMethod(spec: BinaryEndpoint, scale: EffectScale, query: RowQuery): RowReport['method'] {
  if (query.covariates || query.model) return 'logistic';
  if (!query.strata) return 'rates';
  if (scale.nullEffect === (scale.ratio ? 1 : 0)) return 'cochran-mantel-haenszel';
  return spec.scale === 'odds-ratio' ? 'stratified-score' : 'miettinen-nurminen';
}
