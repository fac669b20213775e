// What a re-estimation rule must satisfy to be simulated, and what it costs.

import type { SimulatedReestimation } from '../../../schemas/simulation/two-arm.ts';
import type { CombinationTest } from '../../adaptive/combination/combination.ts';
import { LARGEST_STAGE } from '../../adaptive/reestimation/reestimator.ts';
import { readSizeRule, type SizeRule } from '../../adaptive/reestimation/size-rule.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted, under } from '../../refusal.ts';
import { endpointSimulation } from '../endpoints/index.ts';
import type { TrialPlan, TwoArmModel } from './trial-plan.ts';

export function restsOnPower({ rule }: SizeRule): boolean {
  return rule !== 'nuisance' && rule !== 'effect-ratio';
}

export function checkNoResizing({ finalLook }: TwoArmModel): void {
  const field = finalLook.size !== undefined ? 'size' : finalLook.whenEnough && 'whenEnough';
  if (field)
    throw invalid(`/finalLook/${field}`, `${field} needs reestimation. Give a rule, or leave it out.`);
}

function checkFits(
  { model, endpoint, stages, looks }: TrialPlan,
  fields: SimulatedReestimation,
  rule: SizeRule,
): void {
  if (stages.length === 1)
    throw invalid('/reestimation', 'reestimation needs an interim look, and the trial has one look.');
  if (endpoint.calendar && endpoint.unit === 'information') {
    throw invalid(
      '/reestimation',
      'The looks of counts with accrual fall at planned dates, so no stage has a size of its own to change. Give the design exposure alone.',
    );
  }
  const late = fields.atLooks?.findIndex((look) => look >= looks) ?? -1;
  if (late >= 0) {
    throw invalid(
      `/reestimation/atLooks/${late}`,
      `atLooks names look ${fields.atLooks?.[late]}, but the interim looks end at ${looks - 1}.`,
    );
  }
  if (rule.rule === 'nuisance' && !endpointAnalysis(model.design.spec.endpoint).nuisance) {
    throw invalid(
      '/reestimation/rule',
      'The nuisance rule needs a variance or a rate to estimate: a normal or count endpoint, or two arms of a binary one.',
    );
  }
  if (fields.blinded && rule.rule !== 'nuisance') {
    throw invalid(
      '/reestimation/blinded',
      `blinded is true, but the ${rule.rule} rule needs the unblinded estimate.`,
    );
  }
  if (fields.ignoreSign && rule.rule !== 'effect-ratio') {
    throw invalid(
      '/reestimation/ignoreSign',
      `ignoreSign is true, but it is for the effect-ratio rule, not ${rule.rule}. Leave it out.`,
    );
  }
  if (looks > stages.length && restsOnPower(rule)) {
    throw invalid(
      '/finalLook/look',
      `look is ${looks}, but the ${rule.rule} rule counts on the ${stages.length} planned looks. Leave it out.`,
    );
  }
  if (model.finalLook.whenEnough && rule.minStageSize > 0) {
    throw invalid(
      '/finalLook/whenEnough',
      `whenEnough never applies, since minStageSize asks for ${rule.minStageSize} more. Give one or the other.`,
    );
  }
}

function checkCaps({ model, stages }: TrialPlan, rule: SizeRule, smallest: number): void {
  const { size = Infinity } = model.finalLook;
  if (Math.min(rule.maxStageSize, rule.maxTotalSize, size) > LARGEST_STAGE) {
    throw invalid(
      '/reestimation/maxTotalSize',
      `The rule has no cap, and some simulated trials would ask for an endless stage. Give maxTotalSize or maxStageSize.`,
    );
  }
  const caps = [
    ['/reestimation/', 'maxStageSize', rule.maxStageSize, smallest],
    ['/reestimation/', 'maxTotalSize', rule.maxTotalSize, stages[0].size + smallest],
    ['/finalLook/', 'size', size, stages[0].size + smallest],
  ] as const;
  for (const [at, field, cap, least] of caps) {
    if (cap >= least) continue;
    throw invalid(
      at + field,
      `${field} is ${cap}, which leaves no second stage. Give at least ${quoted(least)}.`,
    );
  }
}

/** `smallest` is the least stage from which a statistic can be formed. */
export function checkedRule(
  plan: TrialPlan,
  fields: SimulatedReestimation,
  smallest: number,
  test: CombinationTest,
): SizeRule {
  const rule = under('/reestimation', () => readSizeRule(fields));
  checkFits(plan, fields, rule);
  checkCaps(plan, rule, smallest);
  if (test.stages === plan.stages.length) return rule;
  throw noAnswer(
    '/reestimation',
    `The design's bounds meet at look ${test.stages}, so its later stages have no size to set.`,
  );
}

/** About how many microseconds the rule takes in one trial, from the conditional powers that it computes. */
export function resizingCost(
  { model, stages }: TrialPlan,
  rule: SizeRule,
  applies: readonly boolean[],
): number {
  const lastStage = endpointSimulation(model.design.spec.endpoint).powerCost ?? 0.05;
  const costAt = (k: number): number => {
    if (!restsOnPower(rule)) return rule.rule === 'nuisance' ? 3 + 10 * lastStage : 1;
    const later = stages.length - 2 - k;
    const each = later <= 0 ? lastStage : later * (model.analysis.endsWith('fisher') ? 1000 : 10);
    return 1 + each * (rule.rule === 'cost' ? 70 : 8);
  };
  return sum(applies.slice(0, -1).map((applied, k) => (applied ? costAt(k) : 0)));
}
