// How strongly a design's comparisons are tied together by their common control.

import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { endpointOf } from '../endpoints/index.ts';
import { noAnswer } from '../refusal.ts';
import { loadingOf } from './dunnett.ts';
import { FINE, type SharedControl } from './lattice.ts';

/** The multiplications that one request may take: some seconds. */
const WORK_LIMIT = 8e9;

/** A design takes tens of its largest integral, so one that passes this is refused before the rest is begun. */
const INTEGRAL_LIMIT = WORK_LIMIT / 6;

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
  return { treatments, loading: loadingOf(endpointOf(endpoint).varianceRatio), accuracy: FINE, charge };
}
