// Between a multi-arm design's size and its drifts. A size is that of one comparison, in the endpoint's unit.
// As for two arms, the maximum is a one-look size times the inflation factor; the one look is Dunnett's test.

import type { MultiArmSpec } from '../../schemas/multi-arm/design.ts';
import { fixedSize } from '../design/planning/sizing.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { sequentialDrift } from '../endpoints/single-drift.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { noAnswer, type Refusal } from '../refusal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { UNDER_NULL } from '../sequential/distribution.ts';
import { familywiseBounds } from './familywise-bounds.ts';
import type { SharedControl } from './lattice.ts';
import type { Drifts } from './outcomes.ts';
import { powerOf } from './power.ts';

/** An arm this many standard errors from the null is as good as infinitely far. */
export const LARGEST_DRIFT = 100;

export function withinReach(drift: number): number {
  return Math.max(-LARGEST_DRIFT, Math.min(LARGEST_DRIFT, drift));
}

export interface Sizing {
  /** The critical value of Dunnett's test. */
  critical: number;
  /** The drifts at a maximum size, by default under the design effect and `otherEffect`. */
  driftsAt(size: number, inflationFactor: number, lead?: number, others?: number): Drifts;
  /** The size at which Dunnett's test has this power. */
  oneLookSize(power: number): number;
}

/** Subjects in all arms for each one in a comparison. */
export function subjectsPerComparison({ shares }: Endpoint, treatments: number): number {
  return shares.control + treatments * shares.treatment;
}

export function unreachablePower({ power, futility }: MultiArmSpec): Refusal {
  return noAnswer(
    '/power',
    `No size gives a power of ${power}. Lower the power${futility ? ' or the futility bound' : ''}, or set otherEffect further from the design effect.`,
  );
}

export function sizingOf(spec: MultiArmSpec, endpoint: Endpoint, control: SharedControl): Sizing {
  const { alpha, sides, powerFor, otherEffect } = spec;
  const dunnett: Boundary = familywiseBounds(control)({
    sides,
    information: [1],
    efficacy: [{ spend: alpha / sides }],
    futility: [{ z: -Infinity }],
    spentUnder: UNDER_NULL,
  }).boundary;
  const [critical] = dunnett.efficacy;

  const driftsAt: Sizing['driftsAt'] = (
    size,
    inflationFactor,
    lead = endpoint.scale.designEffect,
    others = otherEffect,
  ) => {
    const drift = (effect: number): number =>
      withinReach(sequentialDrift(endpoint, size, inflationFactor, effect, critical));
    return { lead: drift(lead), others: drift(others) };
  };

  const oneLookSize = (power: number): number => {
    const zPower = -upperQuantile(power);
    const pairDrift = Math.max(critical + zPower, 0.1);
    const pairSize = fixedSize(endpoint, pairDrift, critical);
    const exact = { ...control, accuracy: 2 * control.accuracy };
    const excess = (root: number): number =>
      -upperQuantile(powerOf(exact, dunnett, driftsAt(pairSize * root * root, 1), powerFor)) - zPower;
    const root = findRoot(excess, {
      sought: 'the size of the one-look test',
      start: 1,
      slope: pairDrift,
      lower: 0,
      upper: LARGEST_DRIFT / pairDrift,
      tolerance: 1e-9,
      residual: 1e-6,
      failure: () => unreachablePower(spec),
    });
    return pairSize * root * root;
  };
  return { critical, driftsAt, oneLookSize };
}
