// The size of a design whose dates, and so its effect, may change with the size. Power then need not rise with it,
// and the answer is the smallest size that has the power.

import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { lowerTail, upperQuantile } from '../../numerics/normal.ts';
import { noAnswer, quoted, Refusal } from '../../refusal.ts';
import { driftOf } from '../../sequential/distribution.ts';
import { byLook } from '../bounds/alternative.ts';
import { maximumControl } from '../bounds/maximum.ts';
import { type BoundPlanner, boundPlanner } from '../bounds/planner.ts';
import { checkStatedSize, criticalZ, givenSize, LARGEST_DRIFT, LARGEST_SIZE } from './sizing.ts';
import { type Found, type PowerAt, smallestSize } from './smallest-size.ts';
import { type AtDrift, atSize, powerQuantile, type SolvedDesign } from './solve.ts';

/** Sizes without bounds that a search steps back from. Each has cost a failed search of its own. */
const PASSED_OVER_LIMIT = 8;

function shortOfPower(spec: DesignSpec, endpoint: Endpoint, size: number, power: number): Refusal {
  const end = endpoint.calendar?.recruit(size).timeOf(size, endpoint.scale.designEffect) ?? 0;
  const { sameDates, largestSize } = endpoint.sizedPlan ?? {};
  // A trial with no benefit at its best has a refusal that says so.
  endpoint.sizedPlan?.settled(size);
  const peaks = !sameDates && size < 0.99 * (largestSize?.() ?? Infinity);
  return noAnswer(
    sameDates ? '/endpoint' : '/endpoint/accrual',
    `No such trial has a power of ${spec.power}. The most is ${quoted(power)}, with ${quoted(size)} events at time ${quoted(end)}${peaks ? ', and it does not rise with more time' : ''}. ${sameDates ? 'Check the effect.' : 'Recruit more subjects, or faster, or give lookTimes or followUp with a closed accrual to have the rates scaled.'}`,
  );
}

/**
 * The correlations of several statistics are those of the first size asked for. With `following` they are found
 * again, roughly, for each size.
 */
function evaluator(spec: DesignSpec, endpoint: Endpoint, following = false): (size: number) => AtDrift {
  let planner: BoundPlanner | undefined;
  return (maxSize) => {
    const scales = { endpoint, maxSize };
    if (!planner || following) {
      planner = boundPlanner(
        spec,
        endpoint.componentsAt && maximumControl(byLook(scales).at(spec.looks), following),
      );
    }
    return atSize(spec, planner, scales);
  };
}

function correlationsMove({ componentsAt, sizedPlan }: Endpoint): boolean {
  return componentsAt !== undefined && !sizedPlan?.sameDates;
}

function oneLookPower(spec: DesignSpec, endpoint: Endpoint): PowerAt {
  const zAlpha = criticalZ(spec);
  if (!endpoint.componentsAt)
    return (size) => endpoint.fixedDrift(size, endpoint.scale.designEffect, zAlpha) - zAlpha;
  const efficacy = { family: 'lan-demets-pocock' } as const;
  const evaluate = evaluator(
    { ...spec, looks: [1], efficacy, futility: undefined, spendingTimes: undefined },
    endpoint,
    correlationsMove(endpoint),
  );
  return (size) => powerQuantile(evaluate(size).underAlternative);
}

function sizedForPower(
  spec: DesignSpec,
  endpoint: Endpoint,
  evaluate: (size: number) => AtDrift,
  from: number,
): AtDrift & { maxSize: number } {
  let passedOver = 0;
  let latest: (AtDrift & { maxSize: number }) | undefined;
  const powerAt: PowerAt = (maxSize) => {
    try {
      latest = { ...evaluate(maxSize), maxSize };
      return Math.min(LARGEST_DRIFT, powerQuantile(latest.underAlternative));
    } catch (error) {
      // A binding futility bound rises with the size, and at too large a one leaves no α to spend.
      if (!(error instanceof Refusal && spec.futility?.binding) || ++passedOver > PASSED_OVER_LIMIT)
        throw error;
      return Infinity;
    }
  };
  const { size, reached } = smallestSize(powerAt, -upperQuantile(spec.power), from, endpoint);
  if (!reached) throw shortOfPower(spec, endpoint, size, lowerTail(powerAt(size)));
  return latest?.maxSize === size ? latest : { ...evaluate(size), maxSize: size };
}

export function solveBySize(spec: DesignSpec, endpoint: Endpoint): SolvedDesign {
  const zAlpha = criticalZ(spec);
  const { designEffect } = endpoint.scale;
  const evaluate = evaluator(spec, endpoint);
  const oneLook = oneLookPower(spec, endpoint);
  const oneLookSize = (target: number): Found => {
    const drift = zAlpha + target;
    const start = endpoint.sizedPlan?.sameDates
      ? Math.min(LARGEST_SIZE / 2, (drift / driftOf(byLook({ endpoint, maxSize: 1 }).at([1]))) ** 2)
      : (endpoint.sizedPlan?.leastSize(drift) ?? 1);
    return smallestSize(oneLook, target, start, endpoint);
  };

  const maxSize = givenSize(spec, endpoint);
  if (maxSize !== undefined) {
    endpoint.calendar?.recruit(maxSize);
    endpoint.sizedPlan?.settled(maxSize);
    const drift = Math.max(0.01, endpoint.fixedDrift(maxSize, designEffect, zAlpha));
    const { refuse, tooSmall } = checkStatedSize(spec, endpoint, drift);
    const sized = evaluate(maxSize);
    const target = powerQuantile(sized.underAlternative);
    if (!(zAlpha + target > 0)) throw tooSmall();
    if (target === Infinity) throw refuse('is so large that the type II error underflows');
    // Interim looks can have more power than any one look, where the effect wanes. The best one look then stands in.
    return { ...sized, maxSize, fixedSize: spec.looks.length === 1 ? maxSize : oneLookSize(target).size };
  }

  const target = -upperQuantile(spec.power);
  const fixed = oneLookSize(target);
  const rough =
    correlationsMove(endpoint) && sizedForPower(spec, endpoint, evaluator(spec, endpoint, true), fixed.size);
  const sized = sizedForPower(spec, endpoint, evaluate, rough ? rough.maxSize : fixed.size);
  return { ...sized, fixedSize: spec.looks.length === 1 ? sized.maxSize : fixed.size };
}
