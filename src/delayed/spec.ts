// A validated request in its one canonical form, from which the id is made.

import type { DelayedRequest, DelayedSpec } from '../../schemas/delayed/request.ts';
import type { SequentialSpec } from '../../schemas/design/design.ts';
import type { DesignSpec } from '../../schemas/design/design-request.ts';
import type { Efficacy } from '../../schemas/design/families.ts';
import { spendingFamilyNames, spendingOf, spendsUnderNull } from '../design/bounds/families.ts';
import { SAME_FRACTION } from '../design/looks.ts';
import { normaliseDesign } from '../design/planning/normalise.ts';
import { sizeField } from '../design/planning/sizing.ts';
import { withStatedSubjects } from '../design/planning/stated-subjects.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { endpointOf, normaliseEndpoint } from '../endpoints/index.ts';
import { checkSingleDrift } from '../endpoints/single-drift.ts';
import { last } from '../numerics/arrays.ts';
import { normaliseCriterion } from '../optimal/criterion.ts';
import { invalid, noAnswer } from '../refusal.ts';
import { checkPipelines } from './planning/pipelines.ts';
import type { RunningDesign } from './rule.ts';

const DEFAULT_EFFICACY: Efficacy = { family: 'lan-demets-obrien-fleming' };

/** The ordinary design with the same looks, families and size. */
export function ordinarySpec(spec: Omit<DelayedRequest, 'fixedPipeline'>): DesignSpec {
  const { alpha, sides, power, futility, endpoint, maxInformation, maxSampleSize, maxEvents } = spec;
  const looks = spec.looks.map((look) => look.observed);
  const efficacy = spec.efficacy ?? DEFAULT_EFFICACY;
  return {
    alpha,
    sides,
    power,
    looks,
    efficacy,
    futility,
    endpoint,
    maxInformation,
    maxSampleSize,
    maxEvents,
    rounding: spec.rounding,
  };
}

/** The same, with the bounds of an optimal design named as such. */
export function sequentialSpec(spec: DelayedSpec): SequentialSpec {
  const ordinary = ordinarySpec(spec);
  if (!spec.minimize) return ordinary;
  return { ...ordinary, efficacy: { family: 'optimal' }, futility: { family: 'optimal', binding: true } };
}

/** A stored design as the ordinary helpers for scales and timing read it. Its bounds only stop recruitment. */
export function asOrdinary(design: RunningDesign): MonitoredDesign {
  return { ...design, spec: sequentialSpec(design.spec) };
}

function checkSpending(request: DelayedRequest): void {
  for (const side of ['efficacy', 'futility'] as const) {
    const bound = request[side];
    if (!bound || spendingOf(bound, [])) continue;
    throw invalid(
      `/${side}/family`,
      `family is ${bound.family}, but a design for a delayed response spends its errors. Use ${spendingFamilyNames()}.`,
    );
  }
  if (spendsUnderNull(request.futility)) {
    throw invalid('/futility/under', 'under is null, but here the futility bound spends β. Leave it out.');
  }
  if (request.holdDecisionBounds === false) {
    throw invalid(
      '/holdDecisionBounds',
      'holdDecisionBounds is false, but error spending always decides an early stop at the fixed-sample value. Leave it out, or give minimize for the optimal design.',
    );
  }
  if (request.inflationFactor !== undefined) {
    throw invalid(
      '/inflationFactor',
      `inflationFactor is ${request.inflationFactor}, but with error spending it follows from the families. Give a maximum size instead, or minimize for the optimal design.`,
    );
  }
}

function checkOptimal(request: DelayedRequest): void {
  const bound = (['efficacy', 'futility'] as const).find((side) => request[side]);
  if (bound) {
    throw invalid(`/${bound}`, `${bound} and minimize both choose the bounds. Give only one of them.`);
  }
  const size = sizeField(request, endpointOf(normaliseEndpoint(withStatedSubjects(request), request)));
  if (size && request.inflationFactor !== undefined) {
    throw invalid(
      `/${size}`,
      `${size} and inflationFactor both set the maximum size. Give only one of them.`,
    );
  }
}

function checkLooks({ looks }: DelayedRequest): void {
  const final = looks.length - 1;
  const missing = looks.findIndex((look, k) => k < final && look.pipeline === undefined);
  if (missing >= 0) {
    throw invalid(
      `/looks/${missing}/pipeline`,
      `Look ${missing + 1} has no pipeline. Give the responses still to come if recruitment stops there, or 0.`,
    );
  }
  const { observed, pipeline } = last(looks);
  if (observed < 1 - SAME_FRACTION) {
    throw invalid(
      `/looks/${final}/observed`,
      `looks ends at ${observed}, which could be the last look or an interim one. End the list with the final analysis, {"observed": 1}.`,
    );
  }
  if (pipeline) {
    throw noAnswer(
      `/looks/${final}/pipeline`,
      `pipeline is ${pipeline} at the last look, which overruns the trial: that look is the analysis of all responses, so its pipeline can only be 0. Count them in its observed, or add a final look.`,
    );
  }
}

function checkEndpoint(endpoint: Endpoint): void {
  checkSingleDrift(endpoint, 'A design for a delayed response');
  if (!endpoint.calendar || endpoint.unit !== 'information') return;
  throw invalid(
    '/endpoint/accrual',
    'With accrual, each look already counts the subjects who are still being followed, so there is no pipeline. Give exposure alone, or use POST /designs.',
  );
}

export function normaliseDelayed(request: DelayedRequest): DelayedSpec {
  if (request.sides === 2) {
    throw invalid(
      '/sides',
      `sides is 2, but a design for a delayed response is one-sided. Give sides: 1 with alpha: ${request.alpha / 2}.`,
    );
  }
  if (request.minimize) checkOptimal(request);
  else checkSpending(request);
  checkLooks(request);
  const { looks: fractions, efficacy, futility, endpoint, rounding } = normaliseDesign(ordinarySpec(request));
  checkEndpoint(endpointOf(endpoint));
  const unit = request.fixedPipeline ? 1 : last(request.looks).observed;
  const looks = fractions.map((observed, k) => ({
    observed,
    pipeline: (request.looks[k].pipeline ?? 0) / unit,
  }));
  if (!request.fixedPipeline) checkPipelines({ looks, fixedPipeline: false }, unit);
  const common = { ...request, looks, endpoint, rounding };
  return request.minimize
    ? {
        ...common,
        minimize: normaliseCriterion(request.minimize),
        holdDecisionBounds: request.holdDecisionBounds ?? false,
      }
    : { ...common, efficacy, futility, holdDecisionBounds: undefined };
}
