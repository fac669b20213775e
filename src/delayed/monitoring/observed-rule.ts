// A design's rule at the information really observed, and its decision bound once the pipeline is in.
import type { DelayedSpec } from '../../../schemas/delayed/request.ts';
import { checkAlphaLeft } from '../../design/bounds/health.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import { last } from '../../numerics/arrays.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import { densitiesOf, rejecting, stopsAt } from '../outcomes.ts';
import { countedRule, type DelayedRule, type RunningDesign, recruitmentBoundary } from '../rule.ts';
import { type SpendingLook, spendingBounds } from '../spending-bounds.ts';
import { interpolatedRule } from './interpolated-rule.ts';
import { raiseDecision } from './within-alpha.ts';

/** Refuses a rule with a look that cannot spend its α. `pointer` names look k. */
export function checkSpendable(spec: DelayedSpec, rule: DelayedRule, pointer: (k: number) => string): void {
  if (spec.minimize || spec.futility?.binding) checkAlphaLeft(recruitmentBoundary(rule.looks), pointer);
  const short = rule.looks.findIndex((look) => look.efficacy === -Infinity);
  if (short < 0) return;
  throw noAnswer(
    pointer(short),
    `Even if every trial stopped at look ${short + 1}, too few would pass the decision bound of ${quoted(criticalZ(spec))} to spend its alpha. A spending function that spends later, or an earlier look, would leave enough.`,
  );
}

/** A bound of −Infinity shows that a look had too little left to spend. */
export function uncheckedRule(design: RunningDesign, looks: readonly SpendingLook[]): DelayedRule {
  const { spec, drift } = design;
  return spec.minimize ? interpolatedRule(design, looks) : spendingBounds(spec, looks, drift).rule;
}

export function observedRule(design: RunningDesign, looks: readonly SpendingLook[]): DelayedRule {
  const rule = uncheckedRule(design, looks);
  checkSpendable(design.spec, rule, (k) => `/looks/${k}`);
  return rule;
}

/**
 * The rule once the pipeline of its last look, an interim one, is in (Jennison 2022, 2.2): c′ spends what
 * c would have spent with the pipeline predicted, and is never lower than c.
 */
export function withPipelineIn(design: RunningDesign, rule: DelayedRule, decidedAt: number): DelayedRule {
  const counted = countedRule(design.spec, rule, rule.looks.length);
  const nullPaths = last(densitiesOf(counted, 0));
  const predicted = last(rule.looks);
  const allowed = rejecting(stopsAt(nullPaths, predicted, rule.rejectsAfterFutility));
  const updated = raiseDecision(nullPaths, { ...predicted, decidedAt }, rule.rejectsAfterFutility, allowed);
  return { ...rule, looks: [...rule.looks.slice(0, -1), updated] };
}
