// A solved design for a delayed response as the answer shows it.

import type { Warning } from '../../../schemas/common.ts';
import type { DelayedPlan } from '../../../schemas/delayed/design.ts';
import type { DelayedSpec } from '../../../schemas/delayed/request.ts';
import type { Sizes } from '../../../schemas/design/design.ts';
import { informationAt } from '../../design/bounds/scales.ts';
import { sizeWarnings, timetableOf } from '../../design/planning/describe.ts';
import { requestWarnings } from '../../design/planning/plausibility.ts';
import { materialDiscrepancies, poorApproximationWarnings } from '../../design/rates/approximation.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { quoted } from '../../refusal.ts';
import { expectedAtStop } from '../../sequential/crossing.ts';
import { describeRule } from '../describe-looks.ts';
import { asCrossing, rejectionChance, reversalChance } from '../outcomes.ts';
import { type DelayedRule, recruitmentBoundary } from '../rule.ts';
import { asOrdinary } from '../spec.ts';
import { ruleWarnings } from '../warnings.ts';
import { roundDelayed } from './rounding.ts';

/** A rule on the fraction scale, with the fixed and maximum sizes in the endpoint's unit. */
export interface SolvedDelayed {
  rule: DelayedRule;
  drift: number;
  fixedSize: number;
  maxSize: number;
  objective?: number;
  /** What the search has to say. */
  warnings?: Warning[];
}

/** The search for an optimal design holds α to well within this share of it. */
const SAME_ALPHA = 1e-6;

export function describeDelayed(spec: DelayedSpec, endpoint: Endpoint, solved: SolvedDelayed): DelayedPlan {
  const { rule, drift, fixedSize, maxSize, objective } = solved;
  const scales = { endpoint, maxSize };
  const interims = rule.looks.length - 1;
  const described = describeRule(spec, scales, solved, interims);
  const [underNull, underAlternative] = [described.underNull, described.underAlternative].map(asCrossing);
  const recruited = rule.looks.map((look) => look.decidedAt);
  const sizesOf = (unit: number): Sizes => ({
    fixed: unit * (fixedSize / maxSize),
    max: unit,
    expectedNull: unit * expectedAtStop(underNull, recruited),
    expectedAlternative: unit * expectedAtStop(underAlternative, recruited),
  });
  // With a pipeline of events, the subjects recruited are those who have entered by the look.
  const boundary = recruitmentBoundary(rule.looks);
  const timetable =
    endpoint.calendar &&
    timetableOf(endpoint.calendar, endpoint, { ...solved, boundary, underAlternative }, underNull);
  const looks = described.looks.map((look, k) => {
    if (!timetable) return look;
    const sampleSize = timetable.subjects[k];
    return {
      ...look,
      sampleSize,
      time: timetable.times[k],
      withPipeline: { ...look.withPipeline, sampleSize },
    };
  });

  const attained = rejectionChance(described.underNull);
  const unused = spec.holdDecisionBounds && attained < spec.alpha * (1 - SAME_ALPHA);

  const plan: DelayedPlan = {
    spec,
    alpha: unused ? attained : spec.alpha,
    power: rejectionChance(described.underAlternative),
    drift,
    inflationFactor: maxSize / fixedSize,
    objective,
    rejectsAfterFutility: rule.rejectsAfterFutility,
    reversalNull: reversalChance(described.underNull),
    reversalAlternative: reversalChance(described.underAlternative),
    information: sizesOf(informationAt(scales, 1)),
    sampleSize: endpoint.unit === 'sampleSize' ? sizesOf(maxSize) : timetable?.sampleSize,
    events: endpoint.unit === 'events' ? sizesOf(maxSize) : undefined,
    accrual: timetable?.recruitment.accrual,
    looks,
    rounded: undefined,
    warnings: [...(solved.warnings ?? []), ...ruleWarnings(spec, rule, described, interims)],
  };
  if (unused) {
    plan.warnings.push({
      code: 'alpha-unused',
      message: `With every decision bound held, the best test has a type I error of only ${quoted(attained)}. Using the rest of the ${spec.alpha} would recruit no fewer.`,
    });
  }
  if (endpoint.unit !== 'information') plan.rounded = roundDelayed(plan, scales, timetable?.recruitment);
  plan.warnings.push(...sizeWarnings(scales, plan, timetable), ...requestWarnings(spec, endpoint, plan));
  // The pipeline is not enumerated, so single looks decide.
  const doubts = materialDiscrepancies(
    { ...asOrdinary(plan), rounded: plan.rounded },
    endpoint,
    () => undefined,
  );
  plan.warnings.push(...poorApproximationWarnings(doubts, 'Simulate the design, which draws binomial data.'));
  return plan;
}
