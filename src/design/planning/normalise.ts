// A validated request in its one canonical form, from which the id is made.

import type { DesignRequest, DesignSpec } from '../../../schemas/design/design-request.ts';
import { endpointOf, normaliseEndpoint } from '../../endpoints/index.ts';
import { checkSingleDrift } from '../../endpoints/single-drift.ts';
import { invalid, quoted } from '../../refusal.ts';
import { checkSpendable, normaliseEfficacy, normaliseHarm } from '../bounds/check-families.ts';
import { checkEffectThresholds, normaliseFutility } from '../bounds/check-futility.ts';
import { futilityError, futilityShapeOf } from '../bounds/families.ts';
import { checkMaximumDesign } from '../bounds/maximum.ts';
import { normaliseSpendingTimes } from '../bounds/spending-times.ts';
import { withLookFractions } from './look-times.ts';
import { sizeField } from './sizing.ts';
import { withStatedSubjects } from './stated-subjects.ts';
import { normaliseRounding } from './whole-arms.ts';

/** Nearer to α than this, the drift is about zero and the inflation factor is 0/0. */
const POWER_MARGIN = 0.01;

export function checkPower({ alpha, power }: { alpha: number; power: number }): void {
  if (power >= alpha + POWER_MARGIN) return;
  throw invalid(
    '/power',
    `power is ${power}, hardly above alpha (${alpha}). It is 1 − β: give at least ${quoted(alpha + POWER_MARGIN)}, usually 0.8 or 0.9.`,
  );
}

export function normaliseDesign(given: DesignRequest): DesignSpec {
  checkPower(given);
  const request = withLookFractions(given);
  const { looks } = request;
  const endpointSpec = normaliseEndpoint(withStatedSubjects(request), request);
  const endpoint = endpointOf(endpointSpec);
  sizeField(request, endpoint);
  const efficacy = normaliseEfficacy(request.efficacy, looks.length);
  if (request.futility && futilityShapeOf(request.futility)?.usesDrift) {
    checkSingleDrift(endpoint, `The ${request.futility.family} shape`, '/futility/family');
  }
  const futility =
    request.futility &&
    normaliseFutility(request.futility, {
      efficacy,
      looks: looks.length,
      alpha: request.alpha,
      sides: request.sides,
      scale: endpoint.scale,
    });
  checkEffectThresholds(futility, endpoint);
  const rounding = normaliseRounding(request.rounding, endpoint);
  const harm = request.harm && normaliseHarm(request.harm, looks.length, request.sides);
  const spec = { ...request, looks, efficacy, futility, harm, endpoint: endpointSpec, rounding };
  checkSpendable(efficacy, spec.alpha / spec.sides, '/efficacy');
  if (futility) checkSpendable(futility, futilityError(spec), '/futility');
  checkMaximumDesign(spec, endpoint);
  return normaliseSpendingTimes(spec, endpoint);
}
