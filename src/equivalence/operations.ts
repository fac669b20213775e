// The characteristics and the monitored bounds of an equivalence design.
import type { Boundaries, BoundariesRequest, MonitoredLook } from '../../schemas/design/boundaries.ts';
import type { Characteristics, CharacteristicsRequest } from '../../schemas/design/characteristics.ts';
import type { SequentialDesign } from '../../schemas/design/design.ts';
import type { PowerCurve } from '../design/assurance/assurance.ts';
import { interimBoundaries } from '../design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../design/planning/characteristics.ts';
import { criticalZ } from '../design/planning/sizing.ts';
import { boundaryOf, type MonitoredDesign, plannedBoundary, scalesOf } from '../design/stored.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { sum } from '../numerics/arrays.ts';
import { noAnswer } from '../refusal.ts';
import { driftsAt, showingChances, type TestState } from './chances.ts';
import { withEquivalentRange } from './plan.ts';
import { both, oneSidedDesigns, type Pair } from './tests.ts';

/** A stored equivalence design, taken apart. */
export interface TwoTests<Design = MonitoredDesign> {
  designs: Pair<Design>;
  tests: Pair<Endpoint>;
  maxSize: number;
  driftsAt(effect: number): Pair<TestState>;
}

export function twoTestsOf<Design extends MonitoredDesign>(design: Design): TwoTests<Design> {
  const designs = oneSidedDesigns(design);
  const tests = both(designs, (each) => scalesOf(each).endpoint);
  const { maxSize } = scalesOf(designs[0]);
  const zAlpha = criticalZ(design.spec);
  return { designs, tests, maxSize, driftsAt: (effect) => driftsAt(tests, maxSize, zAlpha, effect) };
}

/** Sixteen steps from one margin to the other, on the scale of the estimate or of its logarithm. */
function acrossMargins([{ scale }, other]: Pair<Endpoint>): number[] {
  const width = scale.toTheta(other.scale.nullEffect);
  return Array.from({ length: 17 }, (_, step) => scale.toEffect((width * step) / 16)).sort((a, b) => a - b);
}

export function equivalenceCharacteristics(
  design: SequentialDesign,
  request: CharacteristicsRequest,
): Characteristics {
  if (request.method === 'exact') {
    throw noAnswer(
      '/method',
      'method is exact, which sums the outcomes of one test. For equivalence, simulate the design.',
    );
  }
  const { designs, tests, driftsAt } = twoTestsOf(design);
  const boundary = plannedBoundary(design);
  const effects = request.effects ?? acrossMargins(tests);
  return operatingCharacteristics(designs[0], { ...request, effects }, undefined, (effect) =>
    showingChances(boundary, driftsAt(effect)),
  );
}

export function equivalenceCurve(design: SequentialDesign): PowerCurve {
  return {
    tests: twoTestsOf(design).tests,
    maxInformation: design.information.max,
    at: (effects) => equivalenceCharacteristics(design, { effects }).scenarios,
  };
}

/** The looks of the nearer test, with the chances of showing equivalence in place of those of rejecting one null. */
export function forBothTests<Look extends MonitoredLook>(
  { designs, tests, maxSize, driftsAt }: TwoTests,
  looks: readonly Look[],
): Pick<Boundaries, 'attainedAlpha' | 'attainedPower'> & { looks: Look[] } {
  const boundary = boundaryOf(designs[0].spec, looks);
  const { nullEffect, designEffect } = tests[0].scale;
  const [ifNull, ifAlternative] = [nullEffect, designEffect].map(
    (effect) => showingChances(boundary, driftsAt(effect)).benefit,
  );
  return {
    looks: looks.map((look, k) => {
      const efficacy = look.efficacy && {
        ...look.efficacy,
        stopNull: ifNull[k],
        stopAlternative: Math.min(1, ifAlternative[k]),
      };
      return withEquivalentRange({ ...look, efficacy }, tests, maxSize);
    }),
    attainedAlpha: sum(ifNull),
    attainedPower: Math.min(1, sum(ifAlternative)),
  };
}

export function equivalenceBoundaries(design: MonitoredDesign, request: BoundariesRequest): Boundaries {
  const two = twoTestsOf(design);
  const answer = interimBoundaries(two.designs[0], request);
  return { ...answer, ...forBothTests(two, answer.looks) };
}
