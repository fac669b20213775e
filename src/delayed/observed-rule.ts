// A design's rule at the information really observed, and its decision bound once the pipeline is in.
import type { DelayedSpec } from '../../schemas/delayed-request.ts';
import { checkAlphaLeft } from '../design/bound-health.ts';
import { criticalZ } from '../design/sizing.ts';
import { last, runningSum } from '../numerics/arrays.ts';
import { noAnswer, quoted } from '../numerics/refusal.ts';
import { findRoot } from '../numerics/roots.ts';
import { solveAbove } from '../sequential/exits.ts';
import type { Paths } from '../sequential/paths.ts';
import { SMALLEST_SPEND, solveBounds } from '../sequential/solve.ts';
import { interpolatedSpending } from '../sequential/spending.ts';
import { rejecting, stopsAt, trailOf } from './outcomes.ts';
import {
  countedRule,
  type DelayedRule,
  finalLook,
  type RuleLook,
  type RunningDesign,
  recruitmentBoundary,
} from './rule.ts';
import { type SpendingLook, spendingBounds, spendsAt } from './spending-bounds.ts';

/** A spend this little above its allowance, relatively, is the same but for rounding. */
const SAME_SPEND = 1e-9;

/** The look with its decision bound raised, if need be, until it spends no more α than `allowed`. */
function withinAlpha(nullPaths: Paths, look: RuleLook, afterFutility: boolean, allowed: number): RuleLook {
  const margin = (decision: number): number =>
    Math.log(
      Math.max(allowed, SMALLEST_SPEND) / rejecting(stopsAt(nullPaths, { ...look, decision }, afterFutility)),
    );
  if (margin(look.decision) >= -SAME_SPEND) return look;
  const search = { sought: 'the decision bound', start: look.decision, lower: look.decision };
  return { ...look, decision: findRoot(margin, search) };
}

/** The planned decision bounds joined by straight lines, and level beyond their ends. */
function plannedDecision({ looks }: RunningDesign, decidedAt: number): number {
  const next = looks.findIndex((look) => look.withPipeline.fraction >= decidedAt);
  if (next <= 0) return (next === 0 ? looks[0] : last(looks)).decisionZ;
  const [from, to] = [looks[next - 1], looks[next]];
  const share =
    (to.withPipeline.fraction - decidedAt) / (to.withPipeline.fraction - from.withPipeline.fraction);
  return to.decisionZ + share * (from.decisionZ - to.decisionZ);
}

/**
 * An optimal design is monitored by interpolating its plan: the chance of an efficacy stop under the null,
 * that of a futility stop under the design effect, the decision bound, and the α that it may have spent.
 */
function interpolatedRule(design: RunningDesign, looks: readonly SpendingLook[]): DelayedRule {
  const fractions = design.looks.map((look) => look.fraction);
  const spends = (planned: number[]): number[] => {
    const cumulative = runningSum(planned);
    return spendsAt(looks, interpolatedSpending(fractions, cumulative), 1);
  };
  const { boundary } = solveBounds({
    sides: 1,
    information: looks.map((look) => look.information),
    efficacy: spends(design.looks.map((look) => look.efficacy?.stopNull ?? 0)).map((spend) => ({ spend })),
    futility: spends(design.looks.map((look) => look.futility?.stopAlternative ?? 0)).map((spend) => ({
      spend,
    })),
    theta: design.drift,
  });
  const stopping = looks.map(({ information, decidedAt }, k) => ({
    information,
    decidedAt,
    efficacy: boundary.efficacy[k],
    futility: boundary.futility[k],
    decision: plannedDecision(design, decidedAt),
  }));
  const nullTrail = trailOf({ looks: stopping, rejectsAfterFutility: true }, 0);
  const alphas = spends(design.looks.map((look) => look.rejectNull));
  const floor = design.spec.holdDecisionBounds ? criticalZ(design.spec) : -Infinity;
  let allowed = 0;
  const decided = stopping.map((look, k) => {
    allowed += alphas[k];
    if (looks[k].time === 1) {
      return finalLook(
        look.information,
        Math.max(floor, solveAbove(nullTrail[k], look.information, allowed)),
      );
    }
    const held = withinAlpha(nullTrail[k], look, true, allowed);
    allowed = Math.max(0, allowed - rejecting(stopsAt(nullTrail[k], held, true)));
    return held;
  });
  return { looks: decided, rejectsAfterFutility: true };
}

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
  const nullPaths = last(trailOf(counted, 0));
  const predicted = last(rule.looks);
  const allowed = rejecting(stopsAt(nullPaths, predicted, rule.rejectsAfterFutility));
  const updated = withinAlpha(nullPaths, { ...predicted, decidedAt }, rule.rejectsAfterFutility, allowed);
  return { ...rule, looks: [...rule.looks.slice(0, -1), updated] };
}
