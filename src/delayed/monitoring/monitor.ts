// The answer to "what are the bounds now?" for a running trial with a delayed response.
import type { DelayedBoundaries, DelayedBoundariesRequest } from '../../../schemas/delayed/monitoring.ts';
import type { BoundScales } from '../../design/bounds/scales.ts';
import { sizeAt } from '../../design/monitoring/monitor.ts';
import { timingWarnings } from '../../design/monitoring/observed-timing.ts';
import { scalesOf } from '../../design/stored.ts';
import { last } from '../../numerics/arrays.ts';
import { describeRule } from '../describe-looks.ts';
import { rejectionChance } from '../outcomes.ts';
import type { DelayedRule, RunningDesign } from '../rule.ts';
import { asOrdinary, sequentialSpec } from '../spec.ts';
import type { SpendingLook } from '../spending-bounds.ts';
import { ruleWarnings } from '../warnings.ts';
import { decisionFraction, observedLooks, timingOfLooks } from './observed-looks.ts';
import { observedRule, withPipelineIn } from './observed-rule.ts';
import { pipelineWarnings } from './pipeline-warnings.ts';

export interface DelayedMonitoring {
  answer: DelayedBoundaries;
  /** The same bounds on the fraction scale. */
  rule: DelayedRule;
  /** With the pipelines as they were predicted. */
  looks: SpendingLook[];
  scales: BoundScales;
}

const NO_DECISION = { decisionZ: null, decisionP: null, decisionEffect: null };

export function monitorDelayed(design: RunningDesign, request: DelayedBoundariesRequest): DelayedMonitoring {
  const { spec, drift } = design;
  const scales = scalesOf(asOrdinary(design));
  const looks = observedLooks(design, request, scales);
  const decidedAt = decisionFraction(request, looks, scales);
  const predicted = observedRule(design, looks);
  const rule = decidedAt === undefined ? predicted : withPipelineIn(design, predicted, decidedAt);
  const interims = looks.filter((look) => look.time < 1);
  const described = describeRule(spec, scales, { rule, drift }, interims.length);
  const shown = described.looks.map((look, k) => ({
    ...look,
    ...sizeAt(scales, request.looks[k], look.fraction),
    ...(looks[k].closed && NO_DECISION),
    spendingTime: looks[k].time,
    final: looks[k].time === 1,
  }));
  if (request.withPipeline) {
    const { withPipeline } = last(shown);
    Object.assign(withPipeline, sizeAt(scales, request.withPipeline, withPipeline.fraction));
  }
  const answer = {
    looks: shown,
    attainedAlpha: rejectionChance(described.underNull),
    attainedPower: rejectionChance(described.underAlternative),
    warnings: [
      ...timingWarnings(sequentialSpec(spec), timingOfLooks(looks)),
      ...pipelineWarnings(request, looks, decidedAt),
      ...ruleWarnings(spec, rule, described, interims.filter((look) => !look.closed).length),
    ],
  };
  return { answer, rule, looks, scales };
}
