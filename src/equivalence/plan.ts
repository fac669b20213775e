// From a request with equivalence margins to a finished design.
import type { PlannedLook, SequentialDesign } from '../../schemas/design/design.ts';
import type { DesignRequest, DesignSpec } from '../../schemas/design/design-request.ts';
import { solveEfficacy } from '../design/bounds/efficacy.ts';
import { effectAtZ } from '../design/bounds/scales.ts';
import { observedBounds } from '../design/monitoring/observed-bounds.ts';
import { describeDesign } from '../design/planning/describe.ts';
import { normaliseDesign } from '../design/planning/normalise.ts';
import { requestWarnings } from '../design/planning/plausibility.ts';
import { atWholeNumbers } from '../design/planning/rounding.ts';
import { checkStatedSize, criticalZ, fixedSize, givenSize } from '../design/planning/sizing.ts';
import { powerQuantile } from '../design/planning/solve.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { endpointOf, marginsOf, statedNullOf, withNull } from '../endpoints/index.ts';
import { checkSingleDrift } from '../endpoints/single-drift.ts';
import { last, sum } from '../numerics/arrays.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { invalid } from '../refusal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import type { Crossing } from '../sequential/crossing.ts';
import { driftsAt, showingChances } from './chances.ts';
import { both, marginOf, oneSidedSpecs, type Pair } from './tests.ts';

/** A stated size that gives less power than this is too small to describe. */
const LEAST_POWER = 1e-6;

function checkRequest(request: DesignRequest, { scale }: Endpoint): void {
  if (request.sides === 2) {
    throw invalid(
      '/sides',
      'sides is 2, but each margin is tested one-sided at alpha. Leave sides out; alpha: 0.05 gives the usual 90% interval.',
    );
  }
  const bound = (['futility', 'harm'] as const).find((field) => request[field]);
  if (bound) {
    throw invalid(
      `/${bound}`,
      `${bound} is a bound on one z statistic, and an equivalence design has two. Leave it out. A trial may still stop when its conditional power is low, which does not raise alpha.`,
    );
  }
  const stated = statedNullOf(request.endpoint);
  if (stated === undefined || stated === (scale.ratio ? 1 : 0)) return;
  throw invalid(
    '/endpoint/nullEffect',
    `nullEffect is ${stated}, but with equivalence the margins are the nulls. Leave it out.`,
  );
}

export function normaliseEquivalence(request: DesignRequest): DesignSpec {
  const dated = (['lookTimes', 'spendingTimes'] as const).find((field) => request[field]);
  if (dated) {
    throw invalid(
      `/${dated}`,
      `${dated} was given, but an equivalence design is planned at shares of the information. Give looks; a running trial may still send each look’s spendingTime.`,
    );
  }
  const [nearer] = oneSidedSpecs(request.endpoint);
  const test = endpointOf(nearer);
  checkRequest(request, test);
  const spec = normaliseDesign({ ...request, endpoint: nearer });
  checkSingleDrift(endpointOf(spec.endpoint), 'Equivalence', '/endpoint/equivalence');
  return {
    ...spec,
    endpoint: withNull(spec.endpoint, test.scale.ratio ? 1 : 0, marginsOf(request.endpoint)),
  };
}

/** A look with the estimates that reject both nulls, and without the conditional power of one test alone. */
export function withEquivalentRange<Look extends PlannedLook>(
  look: Look,
  tests: Pair<Endpoint>,
  maxSize: number,
): Look {
  const { efficacy, fraction } = look;
  if (!efficacy) return { ...look, equivalent: null };
  const limits = both(
    tests,
    (endpoint) => effectAtZ({ endpoint, maxSize }, efficacy.z, fraction) ?? Number.NaN,
  );
  const [lower, upper] = marginOf(tests[0]) === 'lower' ? limits : [limits[1], limits[0]];
  const equivalent = lower <= upper ? { lower, upper } : null;
  return { ...look, efficacy: { ...efficacy, conditionalPower: undefined }, equivalent };
}

export function planEquivalence(spec: DesignSpec): SequentialDesign & { spec: DesignSpec } {
  const specs = oneSidedSpecs(spec.endpoint);
  // Sums over binomial outcomes are those of one test.
  const tests = both(specs, (own): Endpoint => ({ ...endpointOf(own), binomial: undefined }));
  const [nearer] = tests;
  const oneSided = { ...spec, endpoint: specs[0] };
  const { designEffect, nullEffect } = nearer.scale;
  const zAlpha = criticalZ(spec);
  type Bounds = Pick<Boundary, 'information' | 'efficacy'>;
  const chances = (bounds: Bounds, maxSize: number, effect = designEffect): Crossing =>
    showingChances(bounds, driftsAt(tests, maxSize, zAlpha, effect));
  /** The search starts from the size that would do if the other margin were far away. */
  const sizeFor = (bounds: Bounds, zPower: number): number => {
    const alone = fixedSize(nearer, Math.max(0.5, zAlpha + zPower), zAlpha);
    const excess = (root: number): number => powerQuantile(chances(bounds, alone * root * root)) - zPower;
    return alone * findRoot(excess, { sought: 'the size', start: 1.1, slope: 4, lower: 0 }) ** 2;
  };

  const { boundary } = solveEfficacy(oneSided);
  const stated = givenSize(spec, nearer);
  const maxSize = stated ?? sizeFor(boundary, -upperQuantile(spec.power));
  const [{ drift }] = driftsAt(tests, maxSize, zAlpha, designEffect);
  const checked = stated === undefined ? undefined : checkStatedSize(spec, nearer, drift);
  const underAlternative = chances(boundary, maxSize);
  if (checked && sum(underAlternative.benefit) < LEAST_POWER) {
    throw checked.refuse('is too small for any estimate to reject both margins');
  }
  const result = describeDesign(oneSided, nearer, {
    boundary,
    drift,
    underAlternative,
    underNull: chances(boundary, maxSize, nullEffect),
    fixedSize: sizeFor({ information: [1], efficacy: [zAlpha] }, powerQuantile(underAlternative)),
    maxSize,
  });
  const looks = result.looks.map((look) => withEquivalentRange(look, tests, maxSize));
  if (result.rounded) {
    const { timing } = atWholeNumbers(
      result.rounded.looks,
      { endpoint: nearer, maxSize },
      { inflationFactor: 1, zAlpha },
    );
    const whole = observedBounds({ ...result, spec: oneSided }, timing).boundary;
    const drifts = driftsAt(tests, maxSize, zAlpha, designEffect, last(timing.fractions));
    result.rounded.power = Math.min(1, sum(showingChances(whole, drifts).benefit));
  }
  result.warnings.push(...requestWarnings(spec, nearer, result));
  return { spec, ...result, looks };
}
