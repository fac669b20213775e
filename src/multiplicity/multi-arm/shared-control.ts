// How strongly a design's comparisons are tied together by their common control.
import type { EndpointSpec } from '../../../schemas/endpoints.ts';
import { binaryNullEffect } from '../../design/endpoints/binary.ts';
import { rateScales } from '../../design/endpoints/rate-scales.ts';
import { noAnswer } from '../../numerics/refusal.ts';
import { loadingOf } from '../dunnett.ts';
import { FINE, type SharedControl } from './lattice.ts';

/** The multiplications that one request may take: some seconds. */
const WORK_LIMIT = 8e9;

/** A design takes tens of its largest integral, so one that passes this is refused before the rest is begun. */
const INTEGRAL_LIMIT = WORK_LIMIT / 6;

/** The variance of the control's mean over that of a treatment arm's, under the null. */
export function varianceRatio(endpoint: EndpointSpec): number {
  switch (endpoint.type) {
    case 'canonical':
      return 1;
    case 'normal':
      return endpoint.allocationRatio * (endpoint.sd / (endpoint.treatmentSd ?? endpoint.sd)) ** 2;
    case 'binary': {
      const { unitVariance, treatmentRate } = rateScales[endpoint.scale];
      const nullRate = treatmentRate(endpoint.controlRate, binaryNullEffect(endpoint));
      return (endpoint.allocationRatio * unitVariance(endpoint.controlRate)) / unitVariance(nullRate);
    }
    case 'survival':
      // The ratio of the arms' events lies between r and r × the null hazard ratio. The lesser is the safe one.
      return endpoint.allocationRatio * Math.min(1, endpoint.nullEffect);
  }
}

/** For one request: every integral over it, at any accuracy, is charged to one limit. */
export function sharedControl({
  treatments,
  endpoint,
}: {
  treatments: number;
  endpoint: EndpointSpec;
}): SharedControl {
  let spent = 0;
  const charge = (work: number): void => {
    spent += work;
    if (work <= INTEGRAL_LIMIT && spent <= WORK_LIMIT) return;
    throw noAnswer(
      '',
      'These arms and looks need more work than one request may take. Use fewer looks or looks further apart, a larger control arm, or non-binding futility.',
    );
  };
  return { treatments, loading: loadingOf(varianceRatio(endpoint)), accuracy: FINE, charge };
}
