// What a two-arm trial is made of under one truth, whichever way it is decided, and the record of its end.

import type { Decision } from '../../../schemas/analysis/analysis.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { rejects } from '../../analysis/decision.ts';
import { SimulationCounts } from '../counts.ts';
import { largeSampleWarnings } from '../large-sample-warnings.ts';
import type { TrialData } from './data.ts';
import { LargeSampleData } from './large-sample-data.ts';
import type { TrialPlan } from './trial-plan.ts';
import { dataOf } from './truth.ts';

export interface TrialParts {
  plan: TrialPlan;
  data: TrialData;
  counts: SimulationCounts;
  cost: number;
}

/** `deciding` is about how many microseconds a trial spends on its bounds and its size. */
export function partsOf(
  plan: TrialPlan,
  truth: TwoArmTruth,
  deciding = 0,
  warnings: readonly Warning[] = [],
): TrialParts {
  const { design, reestimation } = plan.model;
  const { alpha, sides, endpoint } = design.spec;
  const data = dataOf(plan, truth);
  const [lowest, highest] = data.thetas;
  const approximations = data instanceof LargeSampleData ? largeSampleWarnings(endpoint) : [];
  const counts = new SimulationCounts({
    hypotheses: [{ name: 'treatment', nullTrue: highest <= 0 && (sides === 1 || lowest === 0) }],
    looks: plan.looks,
    alpha,
    stopsForHarm: sides === 2 || design.spec.harm !== undefined,
    reestimates: reestimation !== undefined,
    reverses: design.delayed !== undefined,
    warnings: [...warnings, ...approximations],
  });
  return { plan, data, counts, cost: 0.05 + deciding + data.costs.trial + data.costs.stage * plan.looks };
}

/** The trial ends at look k, with `used` in the endpoint's unit. */
export function recordEnding(
  { plan, data, counts }: TrialParts,
  k: number,
  used: number,
  decision: Decision,
): void {
  const [lowest, highest] = data.thetas;
  const error = lowest === highest ? plan.endpoint.scale.direction * (data.estimate() - lowest) : Number.NaN;
  if (Number.isFinite(error)) {
    counts.bias.add(error);
    counts.biases[0].add(error);
  }
  if (data.record) data.record(counts);
  else counts[plan.endpoint.unit].add(used);
  if (decision === 'stop-harm') counts.harm.count++;
  if (rejects(decision, plan.model.design.spec.sides)) counts.reject(k, 1);
  counts.end(k, decision === 'stop-efficacy' && highest > 0 ? 1 : 0);
}
