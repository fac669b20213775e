// A design's bounds at the information really observed (Jennison and Turnbull, 7.3).

import type { Bound } from '../../../schemas/design/design.ts';
import type { Harm } from '../../../schemas/design/families.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { type Boundary, sliceLooks } from '../../sequential/boundary.ts';
import { looksAfter } from '../../sequential/conditional.ts';
import { crossing } from '../../sequential/crossing.ts';
import { UNDER_NULL } from '../../sequential/distribution.ts';
import { type BoundRule, givenBounds, type SolvedBounds } from '../../sequential/solve.ts';
import { interpolatedSpending, type Spending } from '../../sequential/spending.ts';
import { bindingPart } from '../bounds/describe.ts';
import {
  futilityError,
  futilitySidesOf,
  type StatedBounds,
  skips,
  spendingOf,
  spendsUnderNull,
  statedInterimBounds,
} from '../bounds/families.ts';
import { harmAsEfficacy, withHarm } from '../bounds/harm.ts';
import { MEETS_EFFICACY, monitoredRules, noFutility, statedRules } from '../bounds/spending-rules.ts';
import { SAME_FRACTION } from '../looks.ts';
import {
  boundaryOf,
  type IssuedLook,
  isFirstRevision,
  type MonitoredDesign,
  plannedBoundary,
} from '../stored.ts';
import { issuedAt, keeping, spendsAfter } from './issued.ts';
import { distributionAt, type Solver, solverOf } from './observed-maximum.ts';
import { observedThreshold } from './observed-threshold.ts';
import { withRemainingLooks } from './remaining-looks.ts';
import { endsTrial, looksOnPlan, type Timing } from './timing.ts';

export type { Solver };

/** A classical bound as a spending function: straight lines through the shares of `total` that it spends. */
export function impliedSpending(design: MonitoredDesign, side: 'efficacy' | 'futility'): Spending {
  const total = last(design.looks)[side]?.spent ?? 1;
  let share = 0;
  const shares = design.looks.map((look) => {
    const bound: Bound | null = look[side];
    share = bound ? bound.spent / total : share;
    return share;
  });
  return interpolatedSpending(design.spec.looks, shares);
}

/** The spending function by which a design's efficacy bound is monitored. */
export function efficacySpending(design: MonitoredDesign): Spending {
  return spendingOf(design.spec.efficacy, design.spec.looks) ?? impliedSpending(design, 'efficacy');
}

/** While a trial is exactly on plan a classical bound stands as planned, even where its spend underflows. */
function keepPlanned(
  rules: BoundRule[],
  planned: readonly number[],
  design: MonitoredDesign,
  timing: Timing,
): BoundRule[] {
  const onPlan = looksOnPlan(timing, design.spec.looks);
  return rules.map((rule, k) => (k < onPlan ? { z: planned[k] } : rule));
}

/** The z of a design whose interim bounds do not move with the looks. */
export function constantInterimZ(design: MonitoredDesign): StatedBounds | undefined {
  return isFirstRevision(design) ? undefined : statedInterimBounds(design.spec.efficacy);
}

/** Issued bounds stand, and later looks spend what those have really left. */
function efficacyRules(design: MonitoredDesign, timing: Timing, solve: Solver): BoundRule[] {
  const { efficacy, looks, alpha, sides } = design.spec;
  const z = constantInterimZ(design);
  const rules =
    z === undefined
      ? monitoredRules(efficacy, efficacySpending(design), alpha / sides, timing.times)
      : statedRules(efficacy, z, alpha / sides, timing.times);
  const issued = issuedAt(design.issued, timing);
  if (issued.length === 0 && spendingOf(efficacy, looks)) return rules;
  const planned = plannedBoundary(design);
  const bounds = bindingPart(design.spec, boundaryOf(design.spec, issued));
  const asPlanned = (bound: number, k: number): boolean =>
    bound === planned.efficacy[k] &&
    (!design.spec.futility?.binding || bounds.futility[k] === planned.futility[k]);
  if (
    !spendingOf(efficacy, looks) &&
    bounds.efficacy.every(asPlanned) &&
    looksOnPlan(timing, looks) >= issued.length
  )
    return keepPlanned(rules, planned.efficacy, design, timing);
  // Stated bounds take what is left by themselves.
  if (z !== undefined) return keeping(bounds.efficacy, rules);
  const spent = solve.spentBy?.(bounds) ?? sum(crossing(bounds, 0).benefit);
  const spends = spendsAfter(
    rules.map((rule) => ('spend' in rule ? rule.spend : 0)),
    issued.length,
    spent,
  );
  return keeping(bounds.efficacy, spends?.map((spend) => ({ spend })) ?? rules);
}

/**
 * The bounds that a threshold on conditional power counts after look k: those that the answer's own
 * conditional power counts. Binding ones depend on the threshold itself, so there the planned ones stand in.
 */
function boundsAhead(design: MonitoredDesign, timing: Timing, k: number, solve: Solver): Boundary {
  const { futility, looks } = design.spec;
  const whole = futility?.binding ? undefined : withRemainingLooks(design, timing, k + 1);
  if (whole) return sliceLooks(observedEfficacy(design, whole, solve), k + 1);
  const planned = bindingPart(design.spec, plannedBoundary(design));
  return looksAfter(planned, Math.max(timing.fractions[k] + SAME_FRACTION, looks[k]));
}

function futilityRules(design: MonitoredDesign, timing: Timing, solve: Solver): BoundRule[] {
  const { spec } = design;
  const { futility } = spec;
  if (!futility) return noFutility(timing.times.length);
  if (futility.family === 'fixed') {
    return timing.times.map((time, k) => ({
      z:
        skips(futility, k) || time === 1
          ? -Infinity
          : observedThreshold(design, futility, timing, k, () => boundsAhead(design, timing, k, solve)),
    }));
  }
  const spending = spendingOf(futility, spec.looks);
  if (spending) return monitoredRules(futility, spending, futilityError(spec), timing.times);
  const total = last(design.looks).futility?.spent ?? 0;
  const rules = monitoredRules(futility, impliedSpending(design, 'futility'), total, timing.times);
  return keepPlanned(rules, plannedBoundary(design).futility, design, timing);
}

/** The efficacy bounds, with no futility bound. */
export function observedEfficacy(
  design: MonitoredDesign,
  timing: Timing,
  solve: Solver = solverOf(design, timing),
): Boundary {
  return solve({
    sides: design.spec.sides,
    information: timing.fractions,
    efficacy: efficacyRules(design, timing, solve),
    futility: noFutility(timing.fractions.length),
    spentUnder: UNDER_NULL,
  }).boundary;
}

/** The design whose efficacy bound is the mirror image of this one's harm bound. */
function harmTest(design: MonitoredDesign, harm: Harm): MonitoredDesign {
  const mirrored = <Look extends Pick<IssuedLook, 'harm'>>(look: Look): Look => ({
    ...look,
    efficacy: look.harm ? { ...look.harm, z: -look.harm.z } : null,
    futility: null,
  });
  const spec = harmAsEfficacy(design.spec, harm);
  return { ...design, spec, looks: design.looks.map(mirrored), issued: design.issued?.map(mirrored) };
}

/** The bounds on the fraction scale. The densities are under a single design drift, or else under the null. */
export function observedBounds(
  design: MonitoredDesign,
  timing: Timing,
  solve: Solver = solverOf(design, timing),
): SolvedBounds {
  const { sides, futility: family, harm } = design.spec;
  const futility = futilityRules(design, timing, solve);
  if (family && endsTrial(timing)) futility[futility.length - 1] = MEETS_EFFICACY;
  const solved = solve({
    sides,
    futilitySides: futilitySidesOf(design.spec),
    information: timing.fractions,
    efficacy: family?.binding
      ? efficacyRules(design, timing, solve)
      : givenBounds(observedEfficacy(design, timing, solve).efficacy),
    futility: keeping(boundaryOf(design.spec, issuedAt(design.issued, timing)).futility, futility),
    spentUnder: spendsUnderNull(family) ? UNDER_NULL : distributionAt(design, timing),
  });
  return harm ? withHarm(solved, observedEfficacy(harmTest(design, harm), timing, solve)) : solved;
}
