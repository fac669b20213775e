// The correlation of comparisons with one control is set by the control's share of their variance.
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { binaryNullEffect } from '../endpoints/binary.ts';
import { rateScales } from '../endpoints/rate-scales.ts';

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
