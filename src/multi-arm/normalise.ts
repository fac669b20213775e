// A multi-arm request in its one canonical form, from which the id is made.

import type { MultiArmRequest, MultiArmSpec } from '../../schemas/multi-arm/design.ts';
import { restsOnLaterBounds } from '../design/bounds/fixed-futility.ts';
import { SAME_FRACTION } from '../design/looks.ts';
import { checkEffect } from '../design/planning/characteristics.ts';
import { normaliseDesign } from '../design/planning/normalise.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { endpointOf } from '../endpoints/index.ts';
import { checkSingleDrift } from '../endpoints/single-drift.ts';
import { increments } from '../numerics/arrays.ts';
import { invalid, quoted } from '../refusal.ts';

/** Power is integrated to about 1e-7, which must be small beside 1 − power. */
export const HIGHEST_POWER = 0.9999;

/** The work grows as looks close up, and as the control's part of the variance grows. */
const SMALLEST_GAP = 0.01;
const VARIANCE_RATIOS = { lowest: 0.01, highest: 4, highestAtFiveLooks: 2 };

/** `what` begins the sentence. */
export function checkNoDates({ calendar }: Endpoint, what: string): void {
  if (!calendar) return;
  throw invalid(
    '/endpoint/accrual',
    `${what} has no dates, since they depend on which arms are dropped. Leave out accrual and followUp, and for survival the hazards; for counts give exposure.`,
  );
}

function checkEndpoint({ looks }: MultiArmSpec, endpoint: Endpoint): void {
  if (endpoint.arms === 1) {
    throw invalid(
      '/endpoint/arms',
      'arms is 1, but each treatment is compared with a control. Leave it out.',
    );
  }
  checkSingleDrift(endpoint, 'A multi-arm design');
  checkNoDates(endpoint, 'A multi-arm design');
  const ratio = endpoint.varianceRatio;
  const { lowest } = VARIANCE_RATIOS;
  const highest = looks.length < 5 ? VARIANCE_RATIOS.highest : VARIANCE_RATIOS.highestAtFiveLooks;
  if (ratio >= lowest * (1 - 1e-9) && ratio <= highest * (1 + 1e-9)) return;
  throw invalid(
    '/endpoint/allocationRatio',
    `The control's mean has ${quoted(ratio)} times the variance of a treatment arm's, and a multi-arm design with these looks needs from ${lowest} to ${highest}. allocationRatio is for each treatment arm: 1, or about 1/√treatments, is usual.`,
  );
}

function checkOtherEffect({ otherEffect, powerFor, treatments }: MultiArmSpec, endpoint: Endpoint): void {
  checkEffect(endpoint, otherEffect, '/otherEffect');
  const { toTheta, designEffect } = endpoint.scale;
  const share = toTheta(otherEffect) / toTheta(designEffect);
  const mustLead = powerFor === 'best' && treatments > 1;
  if (share < 1 + (mustLead ? -1e-9 : 1e-9)) return;
  throw invalid(
    '/otherEffect',
    `otherEffect is ${otherEffect}, but it must be ${mustLead ? 'worse' : 'no better'} than the design effect, ${quoted(designEffect)}.${mustLead ? ' For arms that are all alike, use powerFor: any.' : ''}`,
  );
}

function checkSearchable({ looks, power, futility }: MultiArmSpec): void {
  const gaps = increments(looks);
  const close = gaps.findIndex((gap) => gap < SMALLEST_GAP - SAME_FRACTION);
  if (close >= 0) {
    throw invalid(
      `/looks/${close}`,
      `Look ${close + 1} adds ${quoted(gaps[close])} of the maximum information. In a multi-arm design each must add at least ${SMALLEST_GAP}.`,
    );
  }
  if (power > HIGHEST_POWER) {
    throw invalid('/power', `power is ${power}, but a multi-arm design takes at most ${HIGHEST_POWER}.`);
  }
  if (futility?.sides === 1) {
    throw invalid(
      '/futility/sides',
      'A two-sided multi-arm design drops an arm inside a wedge only. Leave sides out of futility, or give the design sides: 1 and half the alpha.',
    );
  }
  if (futility?.binding && futility.family === 'fixed' && restsOnLaterBounds(futility)) {
    throw invalid(
      '/futility/binding',
      'In a multi-arm design thresholds on conditional or predictive power cannot bind. Make them non-binding, then give the z values that they come to as binding thresholds.',
    );
  }
}

export function normaliseMultiArm(request: MultiArmRequest): MultiArmSpec {
  const design = normaliseDesign(request);
  const endpoint = endpointOf(design.endpoint);
  const { treatments, powerFor, otherEffect = endpoint.scale.nullEffect } = request;
  const spec = { ...design, treatments, otherEffect, powerFor };
  checkEndpoint(spec, endpoint);
  checkOtherEffect(spec, endpoint);
  checkSearchable(spec);
  return spec;
}
