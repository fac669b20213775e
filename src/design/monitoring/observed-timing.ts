// The looks that a caller reports, as information fractions and spending times.

import type { Warning } from '../../../schemas/common.ts';
import type { BoundariesRequest, ObservedLook } from '../../../schemas/design/boundaries.ts';
import type { SequentialSpec } from '../../../schemas/design/design.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { type BoundScales, fractionAtSize, informationAt } from '../bounds/scales.ts';
import { checkSpacing } from '../looks.ts';
import { missingLookWarnings } from '../slips.ts';
import type { IssuedLook } from '../stored.ts';
import { checkRecorded } from './issued.ts';
import { endsTrial, type Timing } from './timing.ts';

/** More than this many times the maximum information is a mistake in the units. */
export const LARGEST_FRACTION = 5;

/** A spending time this near 1 has reached it; a maximum that was printed and typed back loses digits. */
export const END_TOLERANCE = 1e-9;

const MEASURES = ['information', 'fraction', 'events', 'sampleSize'] as const;

/** One look's share of the maximum information. `at` is the look's pointer. */
export function fractionOf(look: ObservedLook, scales: BoundScales, at: string): number {
  const { endpoint } = scales;
  const fitting = MEASURES.filter(
    (name) => name === 'information' || name === 'fraction' || name === endpoint.unit,
  );
  const given = MEASURES.filter((name) => look[name] !== undefined);
  if (given.length !== 1 || !fitting.includes(given[0])) {
    throw invalid(
      given.length === 0 ? at : `${at}/${last(given)}`,
      `This look gives ${given.join(' and ') || 'no size'}. For this design, give exactly one of ${fitting.join(', ')}.`,
    );
  }
  const { information, fraction, events, sampleSize } = look;
  if (fraction !== undefined) return fraction;
  if (information !== undefined) return information / informationAt(scales, 1);
  if (typeof sampleSize !== 'object') return fractionAtSize(scales, sampleSize ?? events ?? Number.NaN);
  if (!endpoint.informationOfArms) {
    throw invalid(
      `${at}/sampleSize`,
      'sampleSize is given by arm, but this design has one arm. Give a number.',
    );
  }
  return endpoint.informationOfArms(sampleSize) / informationAt(scales, 1);
}

/** The looks that are in `issued` must match it, and take its timing. `planned` spending times go by number. */
export function timingOf(
  request: BoundariesRequest,
  scales: BoundScales,
  issued: readonly IssuedLook[] = [],
  planned?: readonly number[],
): Timing {
  const { looks, final } = request;
  const sent = looks.map((look, k) => fractionOf(look, scales, `/looks/${k}`));
  checkRecorded(request, sent, issued);
  const fractions = sent.map((fraction, k) => issued[k]?.fraction ?? fraction);
  const huge = fractions.findIndex((fraction) => fraction > LARGEST_FRACTION);
  if (huge >= 0) {
    throw noAnswer(
      `/looks/${huge}`,
      `Look ${huge + 1} has ${quoted(fractions[huge])} times the design's maximum information, and the limit is ${LARGEST_FRACTION}. Check its units and the design's id.`,
    );
  }
  checkSpacing(fractions, (k) => `/looks/${k}`, noAnswer);
  const times = looks.map((look, k) => {
    if (k < issued.length) return issued[k].spendingTime;
    const time = look.spendingTime ?? (planned ? (planned[k] ?? 1) : fractions[k]);
    return time >= 1 - END_TOLERANCE || (final && k === looks.length - 1) ? 1 : time;
  });
  for (let k = 1; k < times.length; k++) {
    if (times[k - 1] === 1) {
      throw noAnswer(
        `/looks/${k}`,
        `Look ${k} reached the end of the trial and spent all of alpha, so no look can follow it. If it was an interim look, give it the spendingTime below 1 that was used then.`,
      );
    }
    if (times[k] <= times[k - 1]) {
      throw invalid(
        `/looks/${k}/spendingTime`,
        `The spending time of look ${k + 1} is ${quoted(times[k])}, after ${quoted(times[k - 1])}. It must increase; a look without spendingTime uses ${planned ? 'the planned one' : 'its fraction'}.`,
      );
    }
  }
  return { fractions, times };
}

/** Whether a look lies nearer to another planned look than to the one with its number. */
function outOfStep(planned: readonly number[], time: number, k: number): boolean {
  return k >= planned.length || planned.some((other) => Math.abs(other - time) < Math.abs(planned[k] - time));
}

export function timingWarnings(spec: SequentialSpec, timing: Timing): Warning[] {
  const warnings = missingLookWarnings(spec.looks, timing);
  const reached = last(timing.fractions);
  const share = `${quoted(100 * reached)}% of the maximum information`;
  if (!endsTrial(timing) && timing.times.length >= spec.looks.length) {
    warnings.push({
      code: 'planned-looks-reached',
      message: `This is look ${timing.times.length} of ${spec.looks.length} planned, at ${share}, and it is treated as an interim look. If it ends the trial, send final: true.`,
    });
  }
  if (endsTrial(timing) && reached < 0.99) {
    warnings.push({
      code: 'under-running',
      message: `The final look has ${share}, so power is below the plan. It spends all remaining alpha: if it is an interim look, send neither final nor a spendingTime of 1 or more.`,
    });
  }
  if (reached > 1.05) {
    const outcome = endsTrial(timing) ? ' It ends the trial and spends all remaining alpha.' : '';
    warnings.push({
      code: 'over-running',
      message: `The last look has ${share}.${outcome} If that is unexpected, check its units.`,
    });
  }
  const byNumber = [spec.efficacy, spec.futility, spec.harm].some(
    (bound) => bound?.skipLooks || bound?.family === 'fixed',
  );
  const stray = timing.times.findIndex(
    (time, k) => time < 1 && outOfStep(spec.looks, spec.spendingTimes ? timing.fractions[k] : time, k),
  );
  if ((byNumber || spec.spendingTimes) && stray >= 0) {
    warnings.push({
      code: 'look-out-of-step',
      message: `Look ${stray + 1} is not near planned look ${stray + 1}. ${spec.spendingTimes ? 'Planned spending times, skipped' : 'Skipped'} looks and fixed values go by the look's number, so check that they are the ones meant.`,
    });
  }
  return warnings;
}
