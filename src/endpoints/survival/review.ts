// Survival trials that cannot show a benefit, and what a statistician should know of those that can.

import type { Warning } from '../../../schemas/common.ts';
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperTail } from '../../numerics/normal.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import type { LookPlan } from '../endpoint.ts';
import type { Course, Moment, ScaledMoment } from './course.ts';
import { subjectsBy } from './expected-events.ts';
import { eventualShare } from './incidence.ts';
import { zMoments } from './moments.ts';
import type { Plan, Plans } from './plans.ts';
import { ARMS, type Population, ratiosMet } from './population.ts';
import type { Timeline } from './timeline.ts';
import { curveTestOf, nullDifference, weighsLate } from './weights.ts';

/** With fewer in an arm at the test's time, a trial may have nobody there, and Greenwood's variance is too small. */
const FEW_AT_RISK = 10;

const SHORTFALL_CHANCE = 0.05;

function effectField({ hazardRatios, strata }: SurvivalEndpoint): string {
  const inStrata = strata?.some((stratum) => stratum.hazardRatio ?? stratum.hazardRatios);
  return inStrata ? 'strata' : hazardRatios ? 'hazardRatios' : 'hazardRatio';
}

export function checkTest(spec: SurvivalEndpoint, { population }: Timeline): void {
  const compared = curveTestOf(spec.test);
  if (compared && spec.nullEffect !== 1) {
    throw invalid(
      '/endpoint/nullEffect',
      `nullEffect is ${spec.nullEffect}, a margin for the hazard ratio, but the ${compared.name} test compares the curves. Leave it out, and give test.margin as a difference.`,
    );
  }
  if (compared && compared.time > population.maxFollowUp) {
    throw noAnswer(
      '/endpoint/test/time',
      `time is ${compared.time}, but maxFollowUp ends every subject’s follow-up at ${population.maxFollowUp}. Give an earlier time.`,
    );
  }
  if (spec.maxFollowUp && !(eventualShare(population) > 0)) {
    throw noAnswer(
      '/endpoint/maxFollowUp',
      `maxFollowUp is ${spec.maxFollowUp}, before any hazard is positive. Lengthen it.`,
    );
  }
}

/** A lower hazard is better (`sign` 1), unless no ratio lies below the null and there is no `margin`. `fullRatio` is the best ratio. */
export function benefitOf(
  spec: SurvivalEndpoint,
  population: Population,
): { sign: 1 | -1; fullRatio: number } {
  const stated = ratiosMet({ ...population, maxFollowUp: Infinity });
  const lower = curveTestOf(spec.test)?.margin || stated.some((ratio) => ratio < spec.nullEffect);
  return lower ? { sign: 1, fullRatio: Math.min(...stated) } : { sign: -1, fullRatio: Math.max(...stated) };
}

function meanOfZ(course: Course, moment: Moment, sign: number): number {
  return Math.max(...course.test(moment).components.map((component) => sign * zMoments(component, 1).mean));
}

/** `date` is the study's end, which may come before the test can be made. */
export function checkEffectSeen(
  spec: SurvivalEndpoint,
  { course, end }: Plan,
  sign: number,
  date: number,
): void {
  const compared = curveTestOf(spec.test);
  if (compared && date < course.earliest) {
    throw noAnswer(
      '/endpoint/test/time',
      `time is ${compared.time}, but the study ends at ${quoted(date)}, before anyone has been followed for longer. Give an earlier time, or end later.`,
    );
  }
  const { effect, components } = course.test(end);
  const benefit = sign * (compared ? effect - nullDifference(compared) : Math.log(spec.nullEffect / effect));
  const perEvent = (sign * zMoments(components[0], 1).mean) / Math.sqrt(end.events);
  if (benefit > 0 && perEvent > 1e-9) return;
  const seen = compared
    ? `up to the test’s time of ${compared.time}: the difference is ${quoted(Number(effect.toFixed(9)))}${compared.margin ? `, and the margin is ${compared.margin}` : ''}`
    : `by the end of the study at ${quoted(date)}: the average hazard ratio that the test sees is ${quoted(effect)}`;
  const advice = components.length > 1 ? ' With max-combo, list first the weights that do see one.' : '';
  throw noAnswer(
    `/endpoint/${effectField(spec)}`,
    `${effectField(spec)} gives no benefit ${seen}. No size has power. Change the hazard ratios, or the time over which the arms are compared.${advice}`,
  );
}

function curveWarnings(time: number, course: Course, looks: readonly ScaledMoment[]): Warning[] {
  const early = looks.findIndex(({ moment }) => moment.date <= course.earliest);
  if (early >= 0) {
    throw noAnswer(
      '/endpoint/test/time',
      `time is ${time}, but look ${early + 1} comes before anyone has been followed for longer, so the curves cannot be compared there. Give an earlier time, or a later look.`,
    );
  }
  const { strata, shares } = course.population;
  const [{ moment, scale }] = looks;
  const followed = scale * subjectsBy(course.accrual, moment.date - time);
  const atRisk = strata.flatMap((stratum) =>
    ARMS.map(
      (arm) =>
        stratum.share *
        shares[arm] *
        followed *
        Math.exp(-stratum[arm].cumulative(time) - stratum.dropout[arm] * time),
    ),
  );
  if (Math.min(...atRisk) >= FEW_AT_RISK) return [];
  const message = `At look 1, ${quoted(sum(atRisk))} subjects are expected at risk at time ${time}, and only ${quoted(Math.min(...atRisk))} in one arm${strata.length > 1 ? ' of a stratum' : ''}. The test may not keep its alpha, or may not be possible. Check by simulation, or give an earlier time.`;
  return [{ code: 'few-at-risk', message }];
}

function timeWarnings(spec: SurvivalEndpoint, { course, end }: Plan, sign: number): Warning[] {
  const { strata, maxFollowUp } = course.population;
  if (strata.every(({ ratios }) => ratios.length === 1)) return [];
  const crosses = strata.some(({ ratios }) => {
    const sides = ratios
      .filter(({ from }) => from < maxFollowUp)
      .map(({ rate }) => Math.sign(rate - spec.nullEffect));
    return sides.includes(1) && sides.includes(-1);
  });
  const falls = meanOfZ(course, course.at(1.02 * end.date), sign) < meanOfZ(course, end, sign) * (1 - 1e-6);
  if (!crosses && !falls) return [];
  const now = falls ? 'A later end would have less power than this one.' : 'At this end it is not falling.';
  const message = `The ${crosses ? 'hazards cross' : 'effect wanes'}, so power need not rise with time. ${now} Where the end or the accrual time was solved for, it is the first that gives the power.`;
  return [{ code: 'power-not-monotone', message }];
}

/** The events that would ever come are nearly binomial. */
function shortfallWarnings(spec: SurvivalEndpoint, { course, scale, end }: Plan): Warning[] {
  if (spec.studyDuration !== undefined) return [];
  const share = Math.min(1, eventualShare(course.population));
  const most = scale * share * subjectsBy(course.accrual, Infinity);
  const chance = upperTail((most - scale * end.events) / Math.sqrt(most * (1 - share)));
  if (!(chance > SHORTFALL_CHANCE)) return [];
  const message = `The subjects are expected to give only ${quoted(most)} events however long they are followed, so about ${Math.round(100 * chance)}% of trials would never reach the last look, and power is lower than stated. Give lookTimes, or recruit more subjects.`;
  return [{ code: 'events-may-not-come', message }];
}

export function reviewPlan(spec: SurvivalEndpoint, plans: Plans, planned: LookPlan, sign: number): Warning[] {
  const plan = plans.of(planned.maxSize);
  const compared = curveTestOf(spec.test);
  const warnings = [...timeWarnings(spec, plan, sign), ...shortfallWarnings(spec, plan)];
  if (compared)
    warnings.push(
      ...curveWarnings(compared.time, plan.course, plans.looks(planned, plan.course.population).looks),
    );
  if (weighsLate(spec.test)) {
    warnings.push({
      code: 'late-weights',
      message:
        'Weights with gamma above 0 give early events next to no weight, so the test can reject for a treatment whose survival is never better than control’s: early harm lowers the later hazard. The magirr-burman test does not have this fault.',
    });
  }
  return warnings;
}
