// A multi-arm design's bounds as the answer shows them, at planned or observed looks.

import type { Warning } from '../../schemas/common.ts';
import type { MultiArmBound, MultiArmLook, MultiArmSpec } from '../../schemas/multi-arm/design.ts';
import { bindingPart } from '../design/bounds/describe.ts';
import { spendsUnderNull } from '../design/bounds/families.ts';
import { type BoundScales, boundOnScales, informationAt } from '../design/bounds/scales.ts';
import { endpointOf } from '../endpoints/index.ts';
import { increments, runningSum, sum } from '../numerics/arrays.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { crossing } from '../sequential/crossing.ts';
import { tailErrors } from './familywise-bounds.ts';
import type { SharedControl } from './lattice.ts';
import { type Drifts, type Stopping, stopping } from './outcomes.ts';
import { subjectsPerComparison } from './sizes.ts';

export interface LooksToDescribe {
  boundary: Boundary;
  drifts: Drifts;
  /** Whether the last look ends the trial. */
  ends: boolean;
  /** The α spent at each look, if already known. */
  alphaSpent?: readonly number[];
}

export interface DescribedLooks {
  looks: MultiArmLook[];
  underNull: Stopping;
  underAlternative: Stopping;
}

function sizesAt(
  { endpoint, maxSize }: BoundScales,
  treatments: number,
  fraction: number,
): Partial<MultiArmLook> {
  const size = fraction * maxSize;
  if (endpoint.unit !== 'sampleSize') return endpoint.unit === 'events' ? { events: size } : {};
  return {
    sampleSize: size * subjectsPerComparison(endpoint, treatments),
    control: size * endpoint.shares.control,
    treatment: size * endpoint.shares.treatment,
  };
}

export function describeLooks(
  spec: MultiArmSpec,
  control: SharedControl,
  scales: BoundScales,
  { boundary, drifts, ends, alphaSpent }: LooksToDescribe,
): DescribedLooks {
  const { sides, information: fractions } = boundary;
  const underNull = stopping(control, boundary, { lead: 0, others: 0 }, ends);
  const underAlternative = stopping(control, boundary, drifts, ends);
  const spent = {
    efficacy: runningSum(
      alphaSpent ?? tailErrors(control, bindingPart(spec, boundary)).map((error) => sides * error),
    ),
    futility: runningSum(crossing(boundary, spendsUnderNull(spec.futility) ? 0 : drifts.lead).futility),
  };
  const boundAt = (side: 'efficacy' | 'futility', k: number): MultiArmBound | null => {
    const z = boundary[side][k];
    const reason = side === 'efficacy' ? 'benefit' : 'noArmLeft';
    if (!Number.isFinite(z)) return null;
    return {
      ...boundOnScales(scales, sides, z, fractions[k]),
      spent: Math.min(side === 'efficacy' ? spec.alpha : 1, spent[side][k]),
      stopNull: underNull[reason][k],
      stopAlternative: underAlternative[reason][k],
    };
  };
  const looks = fractions.map((fraction, k) => ({
    look: k + 1,
    fraction,
    information: informationAt(scales, fraction),
    ...sizesAt(scales, spec.treatments, fraction),
    efficacy: boundAt('efficacy', k),
    futility: boundAt('futility', k),
  }));
  return { looks, underNull, underAlternative };
}

/** At the stop: the expected share of a comparison's maximum, and subjects as a multiple of that maximum. */
export function expectedShares(
  { running, arms }: Stopping,
  fractions: readonly number[],
  shares: { control: number; treatment: number },
): { comparison: number; subjects: number } {
  const overLooks = (counts: readonly number[]): number =>
    sum(increments(fractions).map((step, k) => step * counts[k]));
  const comparison = overLooks(running);
  return { comparison, subjects: shares.control * comparison + shares.treatment * overLooks(arms) };
}

/** Where the joint normal law of the arms' z values, and so the familywise error, is a rougher guide than usual. */
export function approximationWarnings({
  endpoint,
  treatments,
}: Pick<MultiArmSpec, 'endpoint' | 'treatments'>): Warning[] {
  const reason = endpointOf(endpoint).correlationCaveat;
  if (treatments === 1 || !reason) return [];
  return [
    { code: 'familywise-error-approximate', message: `${reason} Check the familywise error by simulation.` },
  ];
}
