// A design under its design effect, as bounds that spend β or rest on conditional power need it.
import type { ZDistribution } from '../../sequential/distribution.ts';
import type { BoundScales } from './scales.ts';

export interface Alternative {
  /** The distribution of z at looks with these shares of the maximum information. */
  at(fractions: readonly number[]): ZDistribution;
  scales(): BoundScales;
}

export function withDrift(drift: number, scales: () => BoundScales): Alternative {
  return { at: () => ({ drift }), scales };
}

/** For an endpoint without a single drift, whose z needs no inflation factor or critical value. */
export function byLook(scales: BoundScales, effect = scales.endpoint.scale.designEffect): Alternative {
  const { endpoint, maxSize } = scales;
  return {
    at: (fractions) => endpoint.zDistribution({ fractions, maxSize, inflationFactor: 1, zAlpha: 0 }, effect),
    scales: () => scales,
  };
}
