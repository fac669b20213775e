// The size that gives a design its power, or the power that a stated size gives. With a single drift the search is
// over the drift; otherwise it is over the size.

import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sequentialDrift } from '../../endpoints/single-drift.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer, quoted, Refusal } from '../../refusal.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import {
  type Crossing,
  crossingAlong,
  crossingUnder,
  densitiesOver,
  missChance,
} from '../../sequential/crossing.ts';
import { driftOf } from '../../sequential/distribution.ts';
import { byLook, withDrift } from '../bounds/alternative.ts';
import type { PlannedBounds } from '../bounds/efficacy.ts';
import { type BoundPlanner, boundPlanner } from '../bounds/planner.ts';
import type { BoundScales } from '../bounds/scales.ts';
import { sharedSolution } from './shared-solutions.ts';
import { checkStatedSize, criticalZ, fixedSize, givenSize, LARGEST_DRIFT } from './sizing.ts';

/** Bounds on the fraction scale, with what follows from them. */
export interface SolvedDesign {
  boundary: Boundary;
  drift: number;
  underAlternative: Crossing;
  /** Only where a trial does not simply stop at these bounds. */
  underNull?: Crossing;
  /** The fixed design with the same α and power, and the maximum, in the endpoint's unit. */
  fixedSize: number;
  maxSize: number;
}

export type AtDrift = Pick<SolvedDesign, 'boundary' | 'drift' | 'underAlternative'>;

/** Bounds and outcomes at a drift, for a stopping rule that is not an ordinary pair of bounds. */
export type OwnRule = (drift: number, scales: BoundScales) => AtDrift;

/** How far either side of the first guess one pass serves the search for the drift. */
const SHARED_RANGE = 0.6;

/** Drifts without bounds that the search steps back from. Each has cost a failed search of its own. */
const PASSED_OVER_LIMIT = 8;

/** z(power), from whichever of the power and its complement is the smaller. */
export function powerQuantile(crossing: Crossing): number {
  const miss = missChance(crossing);
  return miss < 0.5 ? upperQuantile(miss) : -upperQuantile(sum(crossing.benefit));
}

function evaluator(
  planner: BoundPlanner,
  scalesAt: (drift: number) => BoundScales,
  guess: number,
): (drift: number) => AtDrift {
  const boundsAt = (drift: number): PlannedBounds =>
    planner.boundsAt(withDrift(drift, () => scalesAt(drift)));
  if (planner.usesDrift) {
    return (drift) => {
      const { boundary, densities } = boundsAt(drift);
      return { boundary, drift, underAlternative: crossingUnder(boundary, { drift }, densities) };
    };
  }
  const { boundary } = boundsAt(guess);
  const densitiesAt = densitiesOver(boundary, guess - SHARED_RANGE, guess + SHARED_RANGE);
  return (drift) => ({ boundary, drift, underAlternative: crossingAlong(boundary, densitiesAt(drift)) });
}

/** For an endpoint without a single drift. */
export function atSize(spec: DesignSpec, planner: BoundPlanner, scales: BoundScales): AtDrift {
  const alternative = byLook(scales);
  const { boundary } = planner.boundsAt(alternative);
  const distribution = alternative.at(spec.looks);
  return { boundary, drift: driftOf(distribution), underAlternative: crossingUnder(boundary, distribution) };
}

/** The search is over the one-look drift times √(size / one-look size), which is the drift where there is one. */
function solveForPower(spec: DesignSpec, endpoint: Endpoint, own?: OwnRule): SolvedDesign {
  const zAlpha = criticalZ(spec);
  const zPower = -upperQuantile(spec.power);
  const fixedDrift = zAlpha + zPower;
  const fixed = fixedSize(endpoint, fixedDrift, zAlpha);
  const scalesAt = (drift: number): BoundScales => ({ endpoint, maxSize: fixed * (drift / fixedDrift) ** 2 });
  const search = (): AtDrift & { root: number } => {
    const planner = boundPlanner(spec);
    const start = spec.looks.length === 1 ? fixedDrift : fixedDrift * 1.04;
    const evaluate = endpoint.singleDrift
      ? evaluator(planner, scalesAt, start)
      : (drift: number): AtDrift => atSize(spec, planner, scalesAt(drift));
    let solved!: AtDrift;
    let noBounds: Refusal | undefined;
    let passedOver = 0;
    const excess = (drift: number): number => {
      try {
        solved = own?.(drift, scalesAt(drift)) ?? evaluate(drift);
      } catch (error) {
        // A binding futility bound rises with the drift, and at too high a one leaves no α to spend.
        if (!(error instanceof Refusal && spec.futility?.binding && planner.usesDrift)) throw error;
        if (++passedOver > PASSED_OVER_LIMIT) throw error;
        noBounds = error;
        return Infinity;
      }
      return powerQuantile(solved.underAlternative) - zPower;
    };
    const root = findRoot(excess, {
      sought: 'the drift',
      start,
      slope: planner.usesDrift ? 0.7 : 1,
      lower: 0,
      upper: LARGEST_DRIFT,
      failure: () =>
        noBounds ??
        noAnswer(
          spec.futility ? '/futility' : '/power',
          `No size gives these bounds a power of ${spec.power}: the search ended at a drift of ${quoted(solved.drift)} with a power of ${quoted(sum(solved.underAlternative.benefit))}. Lower the futility bound or the power.`,
        ),
    });
    return { ...solved, root };
  };
  // Stated thresholds may be on the endpoint's own scale.
  const anyEndpoint = endpoint.singleDrift && !own && spec.futility?.family !== 'fixed';
  const { root, boundary, drift, underAlternative } = anyEndpoint ? sharedSolution(spec, search) : search();
  return { boundary, drift, underAlternative, fixedSize: fixed, maxSize: scalesAt(root).maxSize };
}

function solveForSize(spec: DesignSpec, endpoint: Endpoint, maxSize: number, own?: OwnRule): SolvedDesign {
  const zAlpha = criticalZ(spec);
  const driftWith = (inflationFactor: number): number =>
    sequentialDrift(endpoint, maxSize, inflationFactor, endpoint.scale.designEffect, zAlpha);
  const start = driftWith(1);
  const { refuse, tooSmall } = checkStatedSize(spec, endpoint, start);
  const oneLookDrift = ({ underAlternative }: AtDrift): number => {
    const fixedDrift = zAlpha + powerQuantile(underAlternative);
    if (!(fixedDrift > 0)) throw tooSmall();
    if (fixedDrift === Infinity) throw refuse('is so large that the type II error underflows');
    return fixedDrift;
  };
  if (!endpoint.singleDrift) {
    const sized = atSize(spec, boundPlanner(spec), { endpoint, maxSize });
    return { ...sized, fixedSize: fixedSize(endpoint, oneLookDrift(sized), zAlpha), maxSize };
  }
  const evaluate = evaluator(boundPlanner(spec), () => ({ endpoint, maxSize }), start);
  let solved!: AtDrift;
  let inflationFactor = 1;
  // The inflation factor depends on the power attained, and for some tests the drift depends a little on it.
  const mismatch = (drift: number): number => {
    solved = own?.(drift, { endpoint, maxSize }) ?? evaluate(drift);
    inflationFactor = (drift / oneLookDrift(solved)) ** 2;
    return drift - driftWith(inflationFactor);
  };
  findRoot(mismatch, { sought: 'the drift', start, lower: 0, upper: 1.1 * LARGEST_DRIFT, failure: tooSmall });
  return { ...solved, fixedSize: maxSize / inflationFactor, maxSize };
}

export function solveDesign(spec: DesignSpec, endpoint: Endpoint, own?: OwnRule): SolvedDesign {
  const maxSize = givenSize(spec, endpoint);
  return maxSize === undefined
    ? solveForPower(spec, endpoint, own)
    : solveForSize(spec, endpoint, maxSize, own);
}
