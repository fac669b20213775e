// How far a design's expected number recruited is from the least that its looks and pipelines allow.
import type { DelayedPlan } from '../../../schemas/delayed/design.ts';
import type { Efficiency, EfficiencyRequest } from '../../../schemas/optimal/efficiency.ts';
import { sum } from '../../numerics/arrays.ts';
import { efficiencyOf } from '../../optimal/efficiency.ts';
import { accepting, stopsOf } from '../outcomes.ts';
import { plannedRule } from '../rule.ts';
import { sequentialSpec } from '../spec.ts';
import { delayedBayesRule } from './bayes-rule.ts';

/** The optimum's decision bounds are free, whether or not the design's are held. */
export function delayedEfficiency(design: DelayedPlan, request: EfficiencyRequest): Efficiency {
  const rule = plannedRule(design);
  const decidedAt = rule.looks.map((look) => look.decidedAt);
  return efficiencyOf({ ...design, spec: sequentialSpec(design.spec) }, request, {
    sizes: decidedAt,
    beta: sum(stopsOf(rule, design.drift).map(accepting)),
    ruleAt: (bayes, costs, near) => delayedBayesRule({ ...bayes, decidedAt }, costs, near),
  });
}
