import type { EndpointSpec, Margins, SurvivalEndpoint } from '../../schemas/design/endpoints.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { invalid } from '../refusal.ts';
import { binaryEndpoint, binaryNullEffect } from './binary.ts';
import { canonicalEndpoint, normaliseCanonical } from './canonical.ts';
import { countEndingAt, countEndpoint, normaliseCount } from './count/count.ts';
import type { Endpoint } from './endpoint.ts';
import { meanRatioEndpoint } from './mean-ratio.ts';
import { normalEndpoint } from './normal.ts';
import { normaliseSurvival, survivalEndingAt } from './survival/normalise.ts';
import { survivalEndpoint } from './survival/survival.ts';
import { type EndpointType, entryFor, type PerEndpoint, type SpecOf } from './table.ts';

const ENDPOINTS: PerEndpoint<Endpoint> = {
  canonical: canonicalEndpoint,
  normal: (spec) => (spec.scale === 'ratio' ? meanRatioEndpoint(spec) : normalEndpoint(spec)),
  binary: binaryEndpoint,
  count: countEndpoint,
  survival: survivalEndpoint,
};

/** The spec with the defaults that depend on other fields settled, so that one endpoint has one form. */
const normalForms = (fixedDrift?: number): PerEndpoint<EndpointSpec> => ({
  canonical: (spec) => normaliseCanonical(spec, fixedDrift),
  normal: (spec) =>
    spec.scale === 'ratio'
      ? spec
      : {
          ...spec,
          scale: undefined,
          treatmentSd: spec.treatmentSd === spec.sd ? undefined : spec.treatmentSd,
        },
  binary: (spec) => ({ ...spec, arms: spec.arms === 1 ? 1 : undefined, nullEffect: binaryNullEffect(spec) }),
  count: normaliseCount,
  survival: normaliseSurvival,
});

/** The endpoints with a calendar, and how each states the time of its last look. */
const ENDING_AT: {
  [Type in EndpointType]?: (spec: SpecOf<Type>, end: number, moving: boolean) => EndpointSpec;
} = {
  count: countEndingAt,
  survival: survivalEndingAt,
};

/**
 * The spec of a study that ends at this time; undefined for an endpoint without a calendar. Refuses a spec that
 * states another end, unless `moving`.
 */
export function endingAt(spec: EndpointSpec, end: number, moving = false): EndpointSpec | undefined {
  return ENDING_AT[spec.type]?.(spec as never, end, moving);
}

/** Refuses a spec that is wrong on its face, with pointers under `/endpoint`. */
export function endpointOf(spec: EndpointSpec): Endpoint {
  if (!marginsOf(spec)) return entryFor(ENDPOINTS, spec);
  throw invalid(
    '/endpoint/equivalence',
    'An equivalence design has two nulls, and this needs one. POST /designs plans it; elsewhere, take each margin in turn as nullEffect.',
  );
}

/** The spec, if it is of the one endpoint that can state its events beside its subjects. */
export function ifSizedInEvents(spec: EndpointSpec): SurvivalEndpoint | undefined {
  return spec.type === 'survival' ? spec : undefined;
}

export function marginsOf({ equivalence }: EndpointSpec): Margins | undefined {
  return equivalence;
}

export function statedNullOf({ nullEffect }: EndpointSpec): number | undefined {
  return nullEffect;
}

/** The same endpoint with another null, and with no equivalence margins but these. */
export function withNull(spec: EndpointSpec, nullEffect: number, equivalence?: Margins): EndpointSpec {
  return { ...spec, nullEffect, equivalence };
}

/** `test` has the errors for which a `fixedSampleSize` was found. */
export function normaliseEndpoint(
  spec: EndpointSpec,
  test?: { alpha: number; sides: number; power: number },
): EndpointSpec {
  const fixedDrift = test && upperQuantile(test.alpha / test.sides) - upperQuantile(test.power);
  return entryFor(normalForms(fixedDrift), spec);
}
