// The size of a design whose dates, and so its effect, may change with the size. Power then need not rise with it,
// and the answer is the smallest size that has the power.
import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { goldenSectionMaximum } from '../../numerics/extrema/golden-section.ts';
import { lowerTail, upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer, quoted, Refusal } from '../../refusal.ts';
import { driftOf } from '../../sequential/distribution.ts';
import { byLook } from '../bounds/alternative.ts';
import { maximumControl } from '../bounds/maximum.ts';
import { type BoundPlanner, boundPlanner } from '../bounds/planner.ts';
import { checkStatedSize, criticalZ, givenSize, LARGEST_DRIFT, LARGEST_SIZE } from './sizing.ts';
import { type AtDrift, atSize, powerQuantile, type SolvedDesign } from './solve.ts';

/** Each size tried is at most this multiple of the one before, until power passes its target. */
const STEP = 1.1;

/** A scan ends at this multiple of its start, and this near to the largest size. */
const SCAN = { widest: 1e3, nearest: 1e-4 };

/** Sizes without bounds that a search steps back from. Each has cost a failed search of its own. */
const PASSED_OVER_LIMIT = 8;

/** z(power) of a design of this size. */
type PowerAt = (size: number) => number;

/** The size, or else the one with the most power. */
type Found = { size: number; reached: boolean };

function smallestSize(powerAt: PowerAt, target: number, from: number, endpoint: Endpoint): Found {
  const largest = Math.min(LARGEST_SIZE, endpoint.sizedPlan?.largestSize() ?? Infinity);
  // On the scale of √size, on which z(power) is nearly straight.
  const between = (lower: number, upper: number, start: number): Found => {
    const search = {
      sought: 'the size',
      lower: Math.sqrt(lower / from),
      upper: Math.sqrt(upper / from),
      residual: 1e-6,
    };
    const slope = Math.max(1, 2 + target);
    const root = findRoot((x) => powerAt(from * x * x) - target, {
      ...search,
      slope,
      start: Math.sqrt(start / from),
      tolerance: 1e-10,
    });
    return { size: from * root * root, reached: true };
  };
  if (endpoint.sizedPlan?.sameDates) {
    return from * SCAN.widest < largest || powerAt(largest) > target
      ? between(0, largest, from)
      : { size: largest, reached: false };
  }
  let best = { before: 0, size: 0, after: 0, power: -Infinity };
  let [before, beforePower] = [0, Number.NaN];
  for (
    let size = Math.min(from, 0.9 * largest);
    size < from * SCAN.widest && size < largest * (1 - SCAN.nearest);
  ) {
    const power = powerAt(size);
    const share = (target - beforePower) / (power - beforePower);
    if (power >= target)
      return between(before, size, before + (size - before) * (share > 0 && share < 1 ? share : 0.9));
    const after = Math.min(size * STEP, (size + largest) / 2);
    if (power > best.power) best = { before, size, after, power };
    [before, beforePower, size] = [size, power, after];
  }
  // A peak may lie between two sizes that both fall short.
  const peak = goldenSectionMaximum(powerAt, best.before || best.size / 2, best.after, 20);
  return powerAt(peak) >= target
    ? between(best.before, peak, (best.before + peak) / 2)
    : { size: peak, reached: false };
}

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

function evaluator(spec: DesignSpec, endpoint: Endpoint): (size: number) => AtDrift {
  let planner: BoundPlanner | undefined;
  return (maxSize) => {
    const scales = { endpoint, maxSize };
    if (!planner || (endpoint.componentsAt && !endpoint.sizedPlan?.sameDates)) {
      planner = boundPlanner(spec, endpoint.componentsAt && maximumControl(byLook(scales).at(spec.looks)));
    }
    return atSize(spec, planner, scales);
  };
}

function oneLookPower(spec: DesignSpec, endpoint: Endpoint): PowerAt {
  const zAlpha = criticalZ(spec);
  if (!endpoint.componentsAt)
    return (size) => endpoint.fixedDrift(size, endpoint.scale.designEffect, zAlpha) - zAlpha;
  const efficacy = { family: 'lan-demets-pocock' } as const;
  const evaluate = evaluator(
    { ...spec, looks: [1], efficacy, futility: undefined, spendingTimes: undefined },
    endpoint,
  );
  return (size) => powerQuantile(evaluate(size).underAlternative);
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
  let passedOver = 0;
  let latest = { size: 0, solved: undefined as AtDrift | undefined };
  const powerAt: PowerAt = (size) => {
    try {
      const solved = evaluate(size);
      latest = { size, solved };
      return Math.min(LARGEST_DRIFT, powerQuantile(solved.underAlternative));
    } catch (error) {
      // A binding futility bound rises with the size, and at too large a one leaves no α to spend.
      if (!(error instanceof Refusal && spec.futility?.binding) || ++passedOver > PASSED_OVER_LIMIT)
        throw error;
      return Infinity;
    }
  };
  const found = smallestSize(powerAt, target, fixed.size, endpoint);
  if (!found.reached) throw shortOfPower(spec, endpoint, found.size, lowerTail(powerAt(found.size)));
  const solved = latest.solved && latest.size === found.size ? latest.solved : evaluate(found.size);
  return { ...solved, maxSize: found.size, fixedSize: fixed.size };
}
