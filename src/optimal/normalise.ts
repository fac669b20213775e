// A validated request for an optimal design in its one canonical form, from which the id is made.

import type { OptimalRequest, OptimalSpec } from '../../schemas/optimal/optimal.ts';
import { lookFractions } from '../design/looks.ts';
import { checkPower } from '../design/planning/normalise.ts';
import { sizeField } from '../design/planning/sizing.ts';
import { withStatedSubjects } from '../design/planning/stated-subjects.ts';
import { normaliseRounding } from '../design/planning/whole-arms.ts';
import { endpointOf, normaliseEndpoint } from '../endpoints/index.ts';
import { checkSingleDrift } from '../endpoints/single-drift.ts';
import { invalid } from '../refusal.ts';
import { normaliseCriterion } from './criterion.ts';

export function normaliseOptimal(given: OptimalRequest): OptimalSpec {
  // What a search found is no part of the id. `confirmEcho` holds it to the design.
  const { efficacy: _efficacy, futility: _futility, searchedLooks, ...request } = given;
  checkPower(request);
  if (request.sides === 2 && request.within !== 'wang-tsiatis') {
    throw invalid(
      '/sides',
      `sides is 2, but within: ${request.within} searches one-sided tests. Give sides: 1 with alpha: ${request.alpha / 2}, or within: wang-tsiatis.`,
    );
  }
  const endpoint = normaliseEndpoint(withStatedSubjects(request), request);
  checkSingleDrift(endpointOf(endpoint), 'The search for an optimal design');
  const size = sizeField(request, endpointOf(endpoint));
  if (size && request.inflationFactor !== undefined) {
    throw invalid(`/${size}`, `inflationFactor and ${size} both set the maximum size. Give only one.`);
  }
  const minimize = normaliseCriterion(request.minimize);
  const rounding = normaliseRounding(request.rounding, endpointOf(endpoint));
  return { ...request, looks: lookFractions(searchedLooks ?? request.looks), endpoint, minimize, rounding };
}
