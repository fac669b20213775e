// Power, stopping and expected size of a stored design over a range of true effects.

import type { Characteristics, CharacteristicsRequest } from '../../../schemas/design/characteristics.ts';
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { invalid, quoted } from '../../refusal.ts';
import {
  type Crossing,
  crossingAlong,
  crossingUnder,
  densitiesOver,
  expectedAtStop,
} from '../../sequential/crossing.ts';
import { driftOf } from '../../sequential/distribution.ts';
import { sizeAtFraction } from '../bounds/scales.ts';
import { limitDrift, stoppingChances } from '../probabilities.ts';
import { EXACT_WORK_LIMIT } from '../rates/exact.ts';
import { exactCrossings } from '../rates/whole-trial.ts';
import { plannedBoundary, scalesOf } from '../stored.ts';
import { deletionPower } from './deletion.ts';
import { distributionAtSizes } from './look-times.ts';
import { scenarioWarnings } from './plausibility.ts';
import { grownWith, scheduleOf } from './schedule.ts';
import { criticalZ } from './sizing.ts';

/** A ratio further from 1 than this is a mistake, and overflows the variances. */
export const LARGEST_RATIO = 1e6;

type EffectDomain = Pick<Endpoint, 'scale' | 'effectRange'>;

function possible({ effectRange, scale }: EffectDomain, effect: number): boolean {
  const plausible = !scale.ratio || (effect >= 1 / LARGEST_RATIO && effect <= LARGEST_RATIO);
  return plausible && effect > effectRange.lower && effect < effectRange.upper;
}

/** The possible effects at these multiples of the design effect, on the scale of θ. */
export function effectsAt(endpoint: EffectDomain, multiples: readonly number[]): number[] {
  const { toEffect, toTheta, designEffect } = endpoint.scale;
  return multiples
    .map((multiple) => (multiple === 1 ? designEffect : toEffect(multiple * toTheta(designEffect))))
    .filter((effect) => possible(endpoint, effect));
}

/** Refuses a true effect that the endpoint cannot have. */
export function checkEffect(endpoint: EffectDomain, effect: number, pointer: string): void {
  if (possible(endpoint, effect)) return;
  const { effectRange, scale } = endpoint;
  const lower = scale.ratio ? 1 / LARGEST_RATIO : effectRange.lower;
  const upper = Math.min(effectRange.upper, LARGEST_RATIO);
  throw invalid(
    pointer,
    `The effect is ${effect}, but here a ${scale.name} lies between ${quoted(lower)} and ${quoted(upper)}.`,
  );
}

/** The effects that a request names, checked; or steps of a tenth from the null to 1.5 times the design effect. */
export function curveEffects(endpoint: EffectDomain, named?: readonly number[]): readonly number[] {
  for (const [i, effect] of (named ?? []).entries()) checkEffect(endpoint, effect, `/effects/${i}`);
  const tenths = Array.from({ length: 16 }, (_, step) => step / 10);
  return named ?? effectsAt(endpoint, tenths);
}

/** Sizes at a stop with the overrun added, never past the maximum. */
function overrunning(
  overrun: CharacteristicsRequest['overrun'],
  looks: number,
): (sizes: readonly number[]) => number[] {
  if (Array.isArray(overrun) && overrun.length !== looks - 1) {
    throw invalid(
      '/overrun',
      `overrun has ${overrun.length} entries, but needs ${looks - 1}: one for each interim look.`,
    );
  }
  const extra = (k: number): number => (Array.isArray(overrun) ? overrun[k] : overrun) ?? 0;
  return (sizes) => sizes.map((size, k) => Math.min(size + extra(k), last(sizes)));
}

/** `ownOutcome` is for a trial that does not simply stop at the design's bounds. */
export function operatingCharacteristics(
  design: SequentialDesign,
  request: CharacteristicsRequest,
  workLimit = EXACT_WORK_LIMIT,
  ownOutcome?: (effect: number) => Crossing,
): Characteristics {
  const { endpoint, maxSize } = scalesOf(design);
  const boundary = plannedBoundary(design);
  const effects = curveEffects(endpoint, request.effects);
  const withOverrun = overrunning(request.overrun, design.looks.length);
  const zAlpha = criticalZ(design.spec);
  const { inflationFactor } = design;
  const fractions = boundary.information;
  const exact = request.method === 'exact' ? exactCrossings(design, effects, workLimit) : undefined;
  const sizes = exact?.sizes ?? fractions.map((fraction) => sizeAtFraction({ endpoint, maxSize }, fraction));
  const recruitment = endpoint.calendar?.recruit(maxSize);
  const schedules = effects.map(
    (effect) => recruitment && scheduleOf(recruitment, sizes, effect, design.spec),
  );
  const distributions = effects.map((effect, i) => {
    // Where z is not of unit variance, a drift is exact at one critical value: take that of the tail in play.
    const critical = design.spec.sides === 2 && endpoint.scale.toTheta(effect) < 0 ? -zAlpha : zAlpha;
    const plan = { fractions, maxSize, inflationFactor, zAlpha: critical };
    const reached = design.spec.lookTimes && schedules[i]?.sizes;
    return reached
      ? distributionAtSizes(endpoint, plan, reached, effect)
      : endpoint.zDistribution(plan, effect);
  });
  const drifts = distributions.map((distribution) => limitDrift(driftOf(distribution)));
  const densitiesAt = densitiesOver(boundary, Math.min(...drifts), Math.max(...drifts));
  const planned =
    exact?.fractions.map((fraction) => fraction * design.information.max) ??
    design.looks.map((look) => look.information);
  const { unit } = endpoint;

  // In a trial that counts events, an overrun of subjects does not say how much information follows.
  const deletes = request.overrun !== undefined && endpoint.singleDrift && !recruitment;
  const deletion = deletes
    ? deletionPower(
        design,
        boundary,
        withOverrun(sizes).map((size) => size / maxSize),
      )
    : undefined;

  const scenarios = effects.map((effect, i) => {
    const outcome =
      exact?.outcomes[i] ??
      ownOutcome?.(effect) ??
      ('drift' in distributions[i]
        ? crossingAlong(boundary, densitiesAt(drifts[i]))
        : crossingUnder(boundary, distributions[i]));
    const schedule = schedules[i];
    const reached = schedule?.sizes ?? sizes;
    const information = grownWith(endpoint, planned, sizes, reached);
    const subjects = unit === 'sampleSize' ? sizes : schedule?.subjects;
    return {
      effect,
      drift: drifts[i],
      power: Math.min(1, sum(outcome.benefit)),
      powerAfterDeletion: deletion?.(drifts[i]),
      ...stoppingChances(outcome),
      harm: boundary.harm && outcome.harm.map((chance) => Math.min(1, chance)),
      expectedInformation: expectedAtStop(
        outcome,
        unit === 'information' && !subjects ? withOverrun(information) : information,
      ),
      expectedSampleSize: subjects && expectedAtStop(outcome, withOverrun(subjects)),
      expectedEvents:
        unit === 'events' ? expectedAtStop(outcome, subjects ? reached : withOverrun(sizes)) : undefined,
      expectedDuration: schedule?.times && expectedAtStop(outcome, schedule.times),
    };
  });
  return { scenarios, warnings: exact ? [] : scenarioWarnings({ endpoint, maxSize }, scenarios) };
}
