// An exact design's bounds at the sizes really reached.

import type { SequentialSpec } from '../../schemas/design/design.ts';
import type { ExactPlan } from '../../schemas/exact/design.ts';
import type { ExactBoundaries, ExactBoundariesRequest } from '../../schemas/exact/monitoring.ts';
import { LARGEST_FRACTION, timingWarnings } from '../design/monitoring/observed-timing.ts';
import { endsTrial, looksOnPlan, type Timing } from '../design/monitoring/timing.ts';
import { last, sum } from '../numerics/arrays.ts';
import { conflict, invalid, noAnswer } from '../refusal.ts';
import { interpolatedSpending } from '../sequential/spending.ts';
import { type CountRule, NEVER, solveCounts } from './bounds.ts';
import { countLookOf, describeCounts, excessWarnings, meetingWarnings } from './describe.ts';
import { type BinomialModel, modelOf } from './model.ts';
import type { CountLook } from './paths.ts';
import { binds, type Side, spendingRule } from './rules.ts';

/** In a trial's record, the bounds that were issued stand whatever would be computed today. */
export type RunningExact = ExactPlan & { issued?: ExactBoundaries['looks'] };

export function plannedSizes({ looks }: ExactPlan): number[] {
  return looks.map((look) => look.sampleSize ?? look.events ?? 0);
}

function observedSizes(
  { looks }: ExactBoundariesRequest,
  { unit }: BinomialModel,
  maxSize: number,
): number[] {
  return looks.map((look, k) => {
    const size = look[unit];
    const other = unit === 'events' ? 'sampleSize' : 'events';
    if (size === undefined || look[other] !== undefined) {
      const meaning = unit === 'events' ? 'the cases in both arms' : 'the subjects with an outcome';
      throw invalid(
        `/looks/${k}/${size === undefined ? unit : other}`,
        `A look of this design gives ${unit}, ${meaning}, and no ${other}.`,
      );
    }
    const before = looks[k - 1]?.[unit] ?? 0;
    if (size <= before) {
      throw noAnswer(
        `/looks/${k}`,
        `${unit} goes from ${before} to ${size}. Looks are cumulative, and each must add at least 1.`,
      );
    }
    if (before >= maxSize) {
      throw noAnswer(
        `/looks/${k}`,
        `Look ${k} reached the design’s maximum of ${maxSize} and spent all of alpha, so no look can follow it.`,
      );
    }
    if (size <= LARGEST_FRACTION * maxSize) return size;
    throw noAnswer(
      `/looks/${k}`,
      `${unit} is ${size}, over ${LARGEST_FRACTION} times the design’s maximum of ${maxSize}. Check the design’s id.`,
    );
  });
}

export function timingAt(sizes: readonly number[], maxSize: number, final: boolean): Timing {
  const fractions = sizes.map((size) => size / maxSize);
  return {
    fractions,
    times: fractions.map((fraction, k) => (final && k === sizes.length - 1 ? 1 : Math.min(1, fraction))),
  };
}

/**
 * Stated counts as a spending function: straight lines through the error that they spend. A look that the plan
 * gives no such bound has none, so Simon's first look never rejects.
 */
function impliedRule(
  { looks, alpha, attainedAlpha }: ExactPlan,
  side: Side,
  k: number,
  time: number,
): CountRule {
  if (time === 1) return { allowed: Math.max(alpha, attainedAlpha) };
  const interims = looks.slice(0, -1);
  if (!(k < interims.length ? [looks[k]] : interims).some((look) => look[side])) return NEVER[side];
  const spent = looks.map((_, j) => looks.findLast((look, i) => i <= j && look[side])?.[side]?.spent ?? 0);
  return {
    allowed: interpolatedSpending(
      looks.map((look) => look.fraction),
      spent,
    )(1, 0, time),
  };
}

export function observedCounts(
  design: RunningExact,
  model: BinomialModel,
  sizes: readonly number[],
  timing: Timing,
): CountLook[] {
  const planned = design.looks.map((look) => look.fraction);
  // The planned counts hold α only after the planned counts.
  const asPlanned = (design.issued ?? []).every((look, k) =>
    (['efficacy', 'futility'] as const).every((side) => look[side]?.count === design.looks[k]?.[side]?.count),
  );
  const onPlan = asPlanned ? looksOnPlan(timing, planned) : 0;
  const ruleOf = (side: Side, k: number): CountRule => {
    const settled = design.issued?.[k] ?? (k < onPlan ? design.looks[k] : undefined);
    if (settled) return { successes: countLookOf(model, settled)[side] };
    const time = timing.times[k];
    return spendingRule(design.spec, side, planned, k, time) ?? impliedRule(design, side, k, time);
  };
  const rules = sizes.map((size, k) => ({
    size,
    efficacy: ruleOf('efficacy', k),
    futility: ruleOf('futility', k),
    final: timing.times[k] === 1,
  }));
  return solveCounts(model, rules, binds(design.spec));
}

/** Refuses looks that are not those of the record, and says whether the last ends the trial. */
function endsAsRecorded({ issued = [] }: RunningExact, sizes: readonly number[], final: boolean): boolean {
  const k = issued.findIndex((look, j) => (look.sampleSize ?? look.events) !== sizes[j]);
  if (k >= 0) {
    throw conflict(
      `/looks/${k}`,
      `Look ${k + 1} has a size of ${sizes[k]}, but the record has ${issued[k].sampleSize ?? issued[k].events}. Send the data of the recorded look.`,
    );
  }
  if (sizes.length > issued.length) return final;
  if (final && !last(issued).final) {
    throw conflict(
      '/final',
      `final is true, but the record has look ${sizes.length} as an interim look. Leave final out.`,
    );
  }
  return last(issued).final;
}

export function monitorCounts(
  design: RunningExact,
  request: ExactBoundariesRequest,
): { answer: ExactBoundaries; looks: CountLook[] } {
  const model = modelOf(design.spec.endpoint);
  const maxSize = last(plannedSizes(design));
  const sizes = observedSizes(request, model, maxSize);
  const timing = timingAt(sizes, maxSize, endsAsRecorded(design, sizes, request.final));
  const looks = observedCounts(design, model, sizes, timing);
  const described = describeCounts(model, looks, maxSize, binds(design.spec));
  const skipLooks = design.looks.filter((look) => !look.efficacy).map(({ look }) => look);
  const plan: SequentialSpec = {
    alpha: design.alpha,
    sides: 1,
    power: design.spec.power,
    endpoint: { type: 'canonical', theta: 1 },
    looks: design.looks.map((look) => look.fraction),
    efficacy: { family: 'optimal', skipLooks: skipLooks.length > 0 ? skipLooks : undefined },
  };
  const warnings = [
    ...timingWarnings(plan, timing),
    ...excessWarnings(model, last(described.alphaSpent), design.alpha),
    ...meetingWarnings(looks, looks.length - Number(endsTrial(timing))),
  ];
  if (endsTrial(timing) && last(looks).efficacy === Infinity) {
    warnings.push({
      code: 'bound-has-no-effect',
      message:
        'No count at the final look is rare enough under the null to reject it with the alpha that is left.',
    });
  }
  const answer = {
    looks: described.looks.map((look, k) => ({ ...look, final: timing.times[k] === 1 })),
    attainedAlpha: Math.min(1, sum(described.underNull.benefit)),
    attainedPower: Math.min(1, sum(described.underAlternative.benefit)),
    warnings,
  };
  return { answer, looks };
}
