// A survival design and a truth as the population from which trials are drawn. Refusals point into the truth.

import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { finalArms } from '../../design/planning/whole-arms.ts';
import { scalesOf } from '../../design/stored.ts';
import type { AccrualPeriod } from '../../endpoints/endpoint.ts';
import { constantRatio, curveDifference } from '../../endpoints/survival/effects.ts';
import { accrualTime, subjectsBy } from '../../endpoints/survival/expected-events.ts';
import type { HazardCurve } from '../../endpoints/survival/hazard-curve.ts';
import { referenceCurve } from '../../endpoints/survival/one-arm.ts';
import { ratiosMet } from '../../endpoints/survival/population.ts';
import { survivalEndpoint } from '../../endpoints/survival/survival.ts';
import { curveTestOf } from '../../endpoints/survival/weights.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { snapToNull } from '../simulator.ts';
import { trueEndpoint, trueTimeline } from '../survival/true-endpoint.ts';
import type { TrialData } from './data.ts';
import { LargeSampleData } from './large-sample-data.ts';
import { SurvivalData } from './survival-data.ts';
import type { TrialPlan } from './trial-plan.ts';

export const MAX_SUBJECTS = 200_000;

/** An open last period runs until the design's subjects are in. */
function closedAccrual(accrual: AccrualPeriod[], subjects: number | undefined): AccrualPeriod[] {
  const { duration, rate } = last(accrual);
  if (duration < Infinity) return accrual;
  const earlier = accrual.slice(0, -1);
  const left = (subjects ?? 0) - subjectsBy(earlier, accrualTime(earlier));
  if (left > 0) return [...earlier, { duration: left / rate, rate }];
  const reason = subjects
    ? `the design's ${quoted(subjects)} subjects are in before it`
    : 'the design has no number of subjects';
  throw invalid(`/accrual/${earlier.length}/duration`, `duration is missing, and ${reason}. Give it.`);
}

/** The design's reference stands whatever is true. A design in events alone has none, and takes the truth's. */
function referenceOf(spec: SurvivalEndpoint, stated: SurvivalEndpoint): HazardCurve {
  if (stated.strata)
    throw invalid('/strata', 'strata need two arms: one arm has one reference. Leave them out.');
  return referenceCurve(spec.accrual ? spec : stated);
}

export function survivalData(spec: SurvivalEndpoint, plan: TrialPlan, truth: TwoArmTruth): TrialData {
  const { design, sizes } = plan.model;
  const { scale, shares, informationAt } = plan.endpoint;
  const stated = trueEndpoint(spec, scalesOf(design).maxSize, truth);
  const accrualGiven = truth.accrual ?? design.accrual;
  const constant = constantRatio(stated);
  const hasDates = accrualGiven ?? stated.controlMedian ?? stated.controlHazards;
  if (!hasDates && constant === undefined && !truth.strata) {
    throw invalid(
      truth.hazardRatios ? '/hazardRatios' : '/effectDelay',
      'A hazard ratio that changes needs subjects and dates. Give controlMedian or controlHazards, and accrual, here or in the design.',
    );
  }
  const thetaOf = (effect: number): number => snapToNull(scale.toTheta(effect), 1);
  // Only a re-estimation asks for the endpoint of a stage, and it has refused a design that has none.
  const ofStage = plan.model.reestimation ? survivalEndpoint(spec).stagewise() : spec;
  const timeline = trueTimeline(stated, accrualGiven, shares);
  if (!timeline) return new LargeSampleData(ofStage, thetaOf(constant ?? Number.NaN), informationAt(1));

  const accrual = closedAccrual(timeline.accrual, design.sampleSize?.max);
  const recruited = subjectsBy(accrual, accrualTime(accrual));
  const asPlanned = !truth.accrual && recruited <= (design.sampleSize?.max ?? 0) * (1 + 1e-9);
  const arms = finalArms(shares, recruited, asPlanned ? design.spec : { rounding: design.spec.rounding });
  const subjects = arms.control + arms.treatment;
  const { lookTimes, minimumEvents } = sizes
    ? { lookTimes: undefined, minimumEvents: undefined }
    : design.spec;
  const plannedEvents = lookTimes
    ? Math.max(2, ...(minimumEvents ?? []))
    : sum(plan.stages.map(({ size }) => size));
  if (subjects > MAX_SUBJECTS || subjects < plannedEvents) {
    throw noAnswer(
      '/accrual',
      `The accrual brings ${subjects} subjects. It must bring at least the ${plannedEvents} that the events need, and a simulated trial holds at most ${MAX_SUBJECTS}.`,
    );
  }
  const { population } = timeline;
  const compared = curveTestOf(spec.test);
  const thetas = (compared ? [curveDifference(compared, population)] : ratiosMet(population)).map(thetaOf);
  return new SurvivalData(ofStage, {
    scale,
    enrolment: { population, arms, accrual },
    thetas: [Math.min(...thetas), Math.max(...thetas)],
    test: spec.test,
    reference: spec.arms === 1 ? referenceOf(spec, stated) : undefined,
    looks: plan.stages.length,
    lookTimes,
    minimumEvents,
  });
}
