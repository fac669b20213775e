// Means with strata or covariates: analysis of covariance, by the design's z or t test.
import type { NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import { fitAncova } from '../../analysis/statistics/ancova.ts';
import {
  type ArmComparison,
  thetaOfEstimate,
  waldStatistic,
} from '../../analysis/statistics/look-statistic.ts';
import { knownVarianceWarnings } from '../../analysis/statistics/means.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { noAnswer } from '../../refusal.ts';
import { type Adjustment, fitRefusal } from './adjustment.ts';

export function ancova(spec: NormalEndpoint, scale: EffectScale): Adjustment {
  if (spec.treatmentSd !== undefined) {
    throw noAnswer(
      '/covariates',
      'Analysis of covariance takes one variance for both arms, and this design gives them different ones. Fit a model with a robust variance elsewhere, and send its estimate and standardError as JSON.',
    );
  }
  return {
    compare(sample, k): ArmComparison {
      const fit = fitAncova(sample, sample.stratum);
      if ('failure' in fit) throw fitRefusal('analysis of covariance', fit, sample, k);
      const { estimate, standardError, degrees } = fit;
      const byT = spec.test === 't';
      return {
        statistic: waldStatistic(
          scale,
          thetaOfEstimate(scale, estimate),
          standardError,
          byT ? degrees : undefined,
        ),
        warnings: byT ? [] : knownVarianceWarnings(degrees),
      };
    },
  };
}
