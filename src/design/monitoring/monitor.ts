// The answer to "what are the bounds now?" for a running trial.

import type {
  Boundaries,
  BoundariesRequest,
  MonitoredLook,
  ObservedLook,
} from '../../../schemas/design/boundaries.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { Refusal } from '../../refusal.ts';
import { type Boundary, sliceLooks, withoutHarm } from '../../sequential/boundary.ts';
import { conditionalPowersUnder } from '../../sequential/conditional.ts';
import { crossingUnder, rejections } from '../../sequential/crossing.ts';
import { describeBounds } from '../bounds/describe.ts';
import { boundWarnings, checkAlphaLeft } from '../bounds/health.ts';
import { type BoundScales, informationAt, sizeAtFraction } from '../bounds/scales.ts';
import { plannedSpendingTimes } from '../bounds/spending-times.ts';
import { smallSampleWarnings } from '../planning/plausibility.ts';
import { alternativeOf, type MonitoredDesign, scalesOf } from '../stored.ts';
import { countOf } from './issued.ts';
import { observedBounds, observedEfficacy } from './observed-bounds.ts';
import { distributionAt, withCovariance } from './observed-maximum.ts';
import { timingOf, timingWarnings } from './observed-timing.ts';
import { withRemainingLooks } from './remaining-looks.ts';
import { supersededWarnings } from './superseded.ts';
import { endsTrial, type Timing } from './timing.ts';

/** The bounds that conditional power counts at the looks still to come after look `count`, if it can go on. */
export function remainingBounds(
  design: MonitoredDesign,
  timing: Timing,
  count: number,
  obeyFutility = false,
): Boundary | undefined {
  const whole = withRemainingLooks(design, timing, count);
  if (!whole) return undefined;
  if (!design.spec.futility?.binding) {
    if (obeyFutility) return sliceLooks(withoutHarm(observedBounds(design, whole).boundary), count);
    return sliceLooks(observedEfficacy(design, whole), count);
  }
  try {
    const { boundary } = observedBounds(design, whole);
    checkAlphaLeft(boundary, () => '');
    return sliceLooks(withoutHarm(boundary), count);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Each look's conditional power is as it stood at that look, so that later looks do not change it. */
function addConditionalPower(design: MonitoredDesign, timing: Timing, look: MonitoredLook): void {
  const bounds = [look.efficacy, look.futility, look.harm ?? null].filter((bound) => bound !== null);
  const later = bounds.length > 0 && remainingBounds(design, timing, look.look);
  if (!later) return;
  const from: Boundary = {
    sides: later.sides,
    information: [look.fraction, ...later.information],
    efficacy: [Infinity, ...later.efficacy],
    futility: [-Infinity, ...later.futility],
  };
  const starts = from.information.map((_, k) => (k === 0 ? bounds.map((bound) => bound.z) : []));
  conditionalPowersUnder(from, alternativeOf(design).at(from.information), starts)[0].forEach((power, i) => {
    bounds[i].conditionalPower = power;
  });
}

export function sizeAt(
  scales: BoundScales,
  sent: ObservedLook,
  fraction: number,
): Pick<MonitoredLook, 'sampleSize' | 'events'> {
  const { unit } = scales.endpoint;
  return unit === 'information' ? {} : { [unit]: countOf(sent) ?? sizeAtFraction(scales, fraction) };
}

export interface Monitoring {
  answer: Boundaries;
  /** The same bounds on the fraction scale. */
  boundary: Boundary;
  timing: Timing;
  scales: BoundScales;
}

export function monitor(design: MonitoredDesign, request: BoundariesRequest): Monitoring {
  const { spec } = design;
  const scales = scalesOf(design);
  const timing = withCovariance(
    timingOf(request, scales, design.issued, plannedSpendingTimes(design)),
    request.looks,
    scales.endpoint,
  );
  const { boundary, densities } = observedBounds(design, timing);
  if (spec.futility?.binding) checkAlphaLeft(boundary, (k) => `/looks/${k}`);
  const distribution = distributionAt(design, timing);
  const underAlternative = crossingUnder(boundary, distribution, densities);
  const { pairs, underNull } = describeBounds(
    spec,
    scales,
    { boundary, distribution, underAlternative },
    false,
  );

  const looks = timing.fractions.map((fraction, k) => ({
    look: k + 1,
    fraction,
    information: request.looks[k].information ?? informationAt(scales, fraction),
    ...sizeAt(scales, request.looks[k], fraction),
    spendingTime: timing.times[k],
    final: timing.times[k] === 1,
    ...pairs[k],
  }));
  if (!scales.endpoint.componentsAt) for (const look of looks) addConditionalPower(design, timing, look);
  const interims = looks.length - (endsTrial(timing) ? 1 : 0);
  const answer = {
    looks,
    attainedAlpha: sum(rejections(underNull)),
    attainedPower: Math.min(1, sum(underAlternative.benefit)),
    warnings: [
      ...timingWarnings(spec, timing),
      ...supersededWarnings(design, timing, boundary),
      ...boundWarnings(spec, boundary, interims),
    ],
  };
  return { answer, boundary, timing, scales };
}

/** The answer for a caller who sends sizes alone. An analysis judges the size of a look by its data. */
export function interimBoundaries(design: MonitoredDesign, request: BoundariesRequest): Boundaries {
  const { answer, timing, scales } = monitor(design, request);
  answer.warnings.push(...smallSampleWarnings(scales, last(timing.fractions), 'The last look'));
  return answer;
}
