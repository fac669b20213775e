// An optimal design's rule at looks and pipelines that fall off its plan.
import { criticalZ } from '../../design/planning/sizing.ts';
import { last, runningSum } from '../../numerics/arrays.ts';
import { solveAbove } from '../../sequential/exits.ts';
import { type BoundRule, solveBounds } from '../../sequential/solve.ts';
import { interpolatedSpending } from '../../sequential/spending.ts';
import { densitiesOf, rejecting, stopsAt } from '../outcomes.ts';
import { type DelayedRule, finalLook, type RunningDesign } from '../rule.ts';
import { type SpendingLook, spendsAt } from '../spending-bounds.ts';
import { raiseBound } from './within-alpha.ts';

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
export function interpolatedRule(design: RunningDesign, looks: readonly SpendingLook[]): DelayedRule {
  const fractions = design.looks.map((look) => look.fraction);
  const spends = (planned: number[]): number[] => {
    const cumulative = runningSum(planned);
    return spendsAt(looks, interpolatedSpending(fractions, cumulative), 1);
  };
  const rules = (side: 'efficacy' | 'futility', planned: number[]): BoundRule[] =>
    spends(planned).map((spend, k) => (looks[k].issued ? { z: looks[k].issued[side] } : { spend }));
  const { boundary } = solveBounds({
    sides: 1,
    information: looks.map((look) => look.information),
    efficacy: rules(
      'efficacy',
      design.looks.map((look) => look.efficacy?.stopNull ?? 0),
    ),
    futility: rules(
      'futility',
      design.looks.map((look) => look.futility?.stopAlternative ?? 0),
    ),
    spentUnder: { drift: design.drift },
  });
  const stopping = looks.map(({ information, decidedAt }, k) => ({
    information,
    decidedAt,
    efficacy: boundary.efficacy[k],
    futility: boundary.futility[k],
    decision: plannedDecision(design, decidedAt),
  }));
  const rule = { looks: stopping, rejectsAfterFutility: true };
  let nullDensities = densitiesOf(rule, 0);
  const alphas = spends(design.looks.map((look) => look.rejectNull));
  const floor = design.spec.holdDecisionBounds ? criticalZ(design.spec) : -Infinity;
  let allowed = 0;
  for (const [k, look] of stopping.entries()) {
    allowed += alphas[k];
    const { issued } = looks[k];
    if (issued) {
      stopping[k] = issued;
      allowed -= rejecting(stopsAt(nullDensities[k], issued, true));
      continue;
    }
    if (looks[k].time === 1) {
      stopping[k] = finalLook(
        look.information,
        Math.max(floor, solveAbove(nullDensities[k], look.information, Math.max(0, allowed))),
      );
      break;
    }
    stopping[k] = raiseBound(nullDensities[k], look, Math.max(0, allowed));
    allowed = Math.max(
      Math.min(0, allowed),
      allowed - rejecting(stopsAt(nullDensities[k], stopping[k], true)),
    );
    if (stopping[k].efficacy !== look.efficacy) nullDensities = densitiesOf(rule, 0);
  }
  return rule;
}
