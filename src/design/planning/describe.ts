// A solved design as the answer shows it.

import type { Warning } from '../../../schemas/common.ts';
import type { DesignResult, SequentialSpec, Sizes } from '../../../schemas/design/design.ts';
import type { Calendar, Endpoint, Recruitment } from '../../endpoints/endpoint.ts';
import { accrualTime } from '../../endpoints/survival/expected-events.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { quoted } from '../../refusal.ts';
import { type Crossing, expectedAtStop } from '../../sequential/crossing.ts';
import { SMALLEST_SPEND } from '../../sequential/solve.ts';
import { byLook } from '../bounds/alternative.ts';
import { describeBounds } from '../bounds/describe.ts';
import { skips, spendingOf } from '../bounds/families.ts';
import { boundWarnings } from '../bounds/health.ts';
import { type BoundScales, informationAt, sizeAtFraction } from '../bounds/scales.ts';
import { spendingRules } from '../bounds/spending-rules.ts';
import { spendingTimesOf } from '../bounds/spending-times.ts';
import { twoArmApproximationWarnings } from '../rates/two-arm-check.ts';
import { smallSampleWarnings } from './plausibility.ts';
import { roundDesign } from './rounding.ts';
import { grownWith, type LookDates, scheduleOf } from './schedule.ts';
import type { SolvedDesign } from './solve.ts';

export interface Timetable {
  recruitment: Recruitment;
  subjects: number[];
  times: number[];
  /** The looks' sizes under the null, which differ from the plan's where they fall at calendar times. */
  nullSizes: readonly number[];
  sampleSize: Sizes;
  duration: DesignResult['duration'];
}

export function timetableOf(
  calendar: Calendar,
  endpoint: Endpoint,
  solved: SolvedDesign,
  underNull: Crossing,
  dates?: LookDates,
): Timetable {
  const { designEffect, nullEffect } = endpoint.scale;
  const scales = { endpoint, maxSize: solved.maxSize };
  const events = solved.boundary.information.map((fraction) => sizeAtFraction(scales, fraction));
  const recruitment = calendar.recruit(solved.maxSize);
  const { subjects, times = [] } = scheduleOf(recruitment, events, designEffect, dates);
  const ifNull = scheduleOf(recruitment, events, nullEffect, dates);
  const fixed = scheduleOf(calendar.recruit(solved.fixedSize), [solved.fixedSize], designEffect);
  return {
    recruitment,
    subjects,
    times,
    nullSizes: ifNull.sizes,
    sampleSize: {
      fixed: fixed.subjects[0],
      max: last(subjects),
      expectedNull: expectedAtStop(underNull, ifNull.subjects),
      expectedAlternative: expectedAtStop(solved.underAlternative, subjects),
    },
    duration: {
      max: last(times),
      expectedNull: ifNull.times && expectedAtStop(underNull, ifNull.times),
      expectedAlternative: expectedAtStop(solved.underAlternative, times),
    },
  };
}

/** The α that a spending family gives each look. */
export function spentByFormula(spec: SequentialSpec): number[] | undefined {
  const { efficacy, looks, alpha, sides } = spec;
  const spending = spendingOf(efficacy, looks);
  const rules =
    spending && spendingRules(spending, alpha / sides, spendingTimesOf(spec), (k) => skips(efficacy, k));
  return rules?.map(({ spend }) => (spend >= SMALLEST_SPEND ? sides * spend : 0));
}

export function sizeWarnings(
  { endpoint, maxSize }: BoundScales,
  result: DesignResult,
  timetable?: Timetable,
): Warning[] {
  const first = result.looks.find((look) => look.efficacy || look.futility || look.harm)?.fraction ?? 1;
  const warnings = smallSampleWarnings({ endpoint, maxSize }, first, 'The first bound');
  const units = endpoint.unit === 'events' ? 'events' : 'subjects';
  if (endpoint.unit !== 'information' && !result.rounded) {
    warnings.push({
      code: 'not-rounded',
      message: `There are too few ${units} for every look to add a whole number, so there is no rounded design.`,
    });
  }
  if (timetable && last(timetable.times) < accrualTime(timetable.recruitment.accrual) * (1 - 1e-9)) {
    warnings.push({
      code: 'accrual-unfinished',
      message: `The last look comes at time ${quoted(last(timetable.times))}, before accrual ends. Only the subjects entered by then are counted.`,
    });
  }
  return warnings;
}

export function describeDesign(spec: SequentialSpec, endpoint: Endpoint, solved: SolvedDesign): DesignResult {
  const { boundary, drift, underAlternative, fixedSize, maxSize } = solved;
  const scales = { endpoint, maxSize };
  const fractions = boundary.information;
  const distribution = endpoint.singleDrift ? { drift } : byLook(scales).at(fractions);
  const toDescribe = {
    boundary,
    distribution,
    underAlternative,
    underNull: solved.underNull,
    alphaSpent: spentByFormula(spec),
  };
  const { pairs, underNull } = describeBounds(spec, scales, toDescribe, true);
  const sizes = fractions.map((fraction) => sizeAtFraction(scales, fraction));
  const sizesFrom = (max: number, fixedShare: number, shares: readonly number[]): Sizes => ({
    fixed: max * fixedShare,
    max,
    expectedNull: max * expectedAtStop(underNull, shares),
    expectedAlternative: max * expectedAtStop(underAlternative, shares),
  });
  const { singleDrift } = endpoint;
  const maxInformation = informationAt(scales, 1);
  const fixedFraction = singleDrift
    ? fixedSize / maxSize
    : endpoint.informationAt(fixedSize) / maxInformation;
  const sizeShares = singleDrift ? fractions : sizes.map((size) => size / maxSize);
  const inUnits = sizesFrom(maxSize, fixedSize / maxSize, sizeShares);
  const timetable = endpoint.calendar && timetableOf(endpoint.calendar, endpoint, solved, underNull, spec);
  const information = sizesFrom(maxInformation, fixedFraction, fractions);
  if (timetable && spec.lookTimes) {
    const { nullSizes } = timetable;
    inUnits.expectedNull = expectedAtStop(underNull, nullSizes);
    information.expectedNull =
      maxInformation * expectedAtStop(underNull, grownWith(endpoint, fractions, sizes, nullSizes));
  }
  const { unit } = endpoint;

  const result: DesignResult = {
    alpha: spec.alpha,
    power: Math.min(1, sum(underAlternative.benefit)),
    drift,
    inflationFactor: maxSize / fixedSize,
    information,
    sampleSize: unit === 'sampleSize' ? inUnits : timetable?.sampleSize,
    events: unit === 'events' ? inUnits : undefined,
    duration: timetable?.duration,
    accrual: timetable?.recruitment.accrual,
    looks: fractions.map((fraction, k) => ({
      look: k + 1,
      fraction,
      information: informationAt(scales, fraction),
      sampleSize: unit === 'sampleSize' ? sizes[k] : timetable?.subjects[k],
      events: unit === 'events' ? sizes[k] : undefined,
      time: timetable?.times[k],
      averageHazardRatio: timetable?.recruitment.averageHazardRatio?.(timetable.times[k]),
      spendingTime: spec.spendingTimes && spendingTimesOf(spec)[k],
      efficacy: pairs[k].efficacy,
      futility: pairs[k].futility,
      harm: pairs[k].harm,
    })),
    rounded: undefined,
    warnings: boundWarnings(spec, boundary, fractions.length - 1),
  };
  if (unit !== 'information' || timetable)
    result.rounded = roundDesign(spec, result, scales, timetable?.recruitment);
  result.warnings.push(...sizeWarnings(scales, result, timetable));
  if (endpoint.binomial) result.warnings.push(...twoArmApproximationWarnings({ spec, ...result }, endpoint));
  return result;
}
