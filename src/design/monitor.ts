// The answer to "what are the bounds now?" for a running trial.
import type { Boundaries, BoundariesRequest, MonitoredLook, ObservedLook } from '../../schemas/boundaries.ts';
import { last, sum } from '../numerics/arrays.ts';
import { Refusal } from '../numerics/refusal.ts';
import { type Boundary, sliceLooks } from '../sequential/boundary.ts';
import { conditionalPowers } from '../sequential/conditional.ts';
import { crossing, crossingAlong, rejections } from '../sequential/crossing.ts';
import { boundWarnings, checkAlphaLeft } from './bound-health.ts';
import { type BoundScales, informationAt } from './bound-scales.ts';
import { describeBounds } from './describe-bounds.ts';
import { SMALLEST_GAP } from './looks.ts';
import { endsTrial, observedBounds, observedEfficacy, type Timing } from './observed-bounds.ts';
import { timingOf, timingWarnings } from './observed-timing.ts';
import { type MonitoredDesign, scalesOf } from './stored.ts';

/**
 * The first `count` looks followed by the planned looks still to come: those numbered after them and
 * lying beyond them, and always the final one. Undefined when the maximum information has been reached.
 */
export function withRemainingLooks(
  design: MonitoredDesign,
  timing: Timing,
  count: number,
): Timing | undefined {
  const fractions = timing.fractions.slice(0, count);
  const times = timing.times.slice(0, count);
  const [reached, spentTo] = [last(fractions), last(times)];
  if (spentTo === 1 || reached > 1 - SMALLEST_GAP / 2) return undefined;
  design.spec.looks.forEach((fraction, k) => {
    if (fraction < 1 && (k < count || fraction < reached + SMALLEST_GAP / 2)) return;
    fractions.push(fraction);
    // Spending time runs on in a straight line to reach 1 with the information.
    times.push(fraction === 1 ? 1 : spentTo + ((1 - spentTo) * (fraction - reached)) / (1 - reached));
  });
  return { fractions, times };
}

/** The bounds that conditional power counts at the looks still to come after look `count`, if it can go on. */
export function remainingBounds(
  design: MonitoredDesign,
  timing: Timing,
  count: number,
): Boundary | undefined {
  const whole = withRemainingLooks(design, timing, count);
  if (!whole) return undefined;
  if (!design.spec.futility?.binding) return sliceLooks(observedEfficacy(design, whole), count);
  try {
    const { boundary } = observedBounds(design, whole);
    checkAlphaLeft(boundary, () => '');
    return sliceLooks(boundary, count);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Each look's conditional power is as it stood at that look, so that later looks do not change it. */
function addConditionalPower(design: MonitoredDesign, timing: Timing, look: MonitoredLook): void {
  const bounds = [look.efficacy, look.futility].filter((bound) => bound !== null);
  const later = bounds.length > 0 && remainingBounds(design, timing, look.look);
  if (!later) return;
  const from: Boundary = {
    sides: later.sides,
    information: [look.fraction, ...later.information],
    efficacy: [Infinity, ...later.efficacy],
    futility: [-Infinity, ...later.futility],
  };
  const starts = from.information.map((_, k) => (k === 0 ? bounds.map((bound) => bound.z) : []));
  conditionalPowers(from, design.drift, starts)[0].forEach((power, i) => {
    bounds[i].conditionalPower = power;
  });
}

export function sizeAt(
  scales: BoundScales,
  sent: ObservedLook,
  fraction: number,
): Pick<MonitoredLook, 'sampleSize' | 'events'> {
  const { unit } = scales.endpoint;
  const { sampleSize, events } = sent;
  const count =
    typeof sampleSize === 'object' ? sampleSize.control + sampleSize.treatment : (sampleSize ?? events);
  return unit === 'information' ? {} : { [unit]: count ?? fraction * scales.maxSize };
}

export interface Monitoring {
  answer: Boundaries;
  /** The same bounds on the fraction scale. */
  boundary: Boundary;
  timing: Timing;
  scales: BoundScales;
}

export function monitor(design: MonitoredDesign, request: BoundariesRequest): Monitoring {
  const { spec, drift } = design;
  const scales = scalesOf(design);
  const timing = timingOf(request, scales);
  const { boundary, trail } = observedBounds(design, timing);
  if (spec.futility?.binding) checkAlphaLeft(boundary, (k) => `/looks/${k}`);
  const underAlternative =
    trail[0].theta === drift ? crossingAlong(boundary, trail) : crossing(boundary, drift);
  const { pairs, underNull } = describeBounds(spec, scales, { boundary, drift, underAlternative }, false);

  const looks = timing.fractions.map((fraction, k) => ({
    look: k + 1,
    fraction,
    information: request.looks[k].information ?? informationAt(scales, fraction),
    ...sizeAt(scales, request.looks[k], fraction),
    spendingTime: timing.times[k],
    final: timing.times[k] === 1,
    ...pairs[k],
  }));
  for (const look of looks) addConditionalPower(design, timing, look);
  const interims = looks.length - (endsTrial(timing) ? 1 : 0);
  const answer = {
    looks,
    attainedAlpha: sum(rejections(underNull)),
    attainedPower: Math.min(1, sum(underAlternative.benefit)),
    warnings: [...timingWarnings(spec, timing), ...boundWarnings(spec, boundary, interims)],
  };
  return { answer, boundary, timing, scales };
}
