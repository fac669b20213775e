// The bounds of a design under a given alternative.

import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type { Futility } from '../../../schemas/design/families.ts';
import { findFixedPoint } from '../../numerics/fixed-point.ts';
import { noAnswer, Refusal } from '../../refusal.ts';
import { type Boundary, sliceLooks, withoutFutility } from '../../sequential/boundary.ts';
import { driftOf, UNDER_NULL, type ZDistribution } from '../../sequential/distribution.ts';
import { componentsOf } from '../../sequential/maximum.ts';
import { type BoundRule, givenBounds, solveBounds } from '../../sequential/solve.ts';
import type { Alternative } from './alternative.ts';
import type { ErrorControl } from './efficacy.ts';
import { type PlannedBounds, solveEfficacy } from './efficacy.ts';
import {
  futilityError,
  futilityShapeOf,
  futilitySidesOf,
  skips,
  spendingOf,
  spendsUnderNull,
} from './families.ts';
import {
  type FixedFutility,
  restsOnLaterBounds,
  type ThresholdContext,
  thresholdZ,
} from './fixed-futility.ts';
import { harmAsEfficacy, withHarm } from './harm.ts';
import { MEETS_EFFICACY, spendingRules } from './spending-rules.ts';
import { spendingTimesOf } from './spending-times.ts';

/** The matching of conditional-power thresholds with the efficacy bound that counts on them. */
const MATCHING = { longestStep: 0.2, tolerance: 1e-11, rounds: 100 };

/** Rounds of it, over all drifts, that may find no efficacy bound. Each has cost a failed search. */
const OVERSHOOT_LIMIT = 6;

export interface BoundPlanner {
  /** When false, one call serves every drift. */
  usesDrift: boolean;
  boundsAt(alternative: Alternative): PlannedBounds;
}

export function usesDrift(futility: Futility): boolean {
  if (futility.family === 'fixed') return futility.scale === 'effect' || restsOnLaterBounds(futility);
  return futilityShapeOf(futility)?.usesDrift ?? !spendsUnderNull(futility);
}

/** From the last look backwards, since conditional power obeys later thresholds when they bind. */
function thresholds(futility: FixedFutility, efficacyBounds: Boundary, context: ThresholdContext): number[] {
  const { information } = efficacyBounds;
  const z = information.map(() => -Infinity);
  const counted = futility.binding ? { ...efficacyBounds, futility: z } : withoutFutility(efficacyBounds);
  for (let k = information.length - 2; k >= 0; k--) {
    if (skips(futility, k)) continue;
    z[k] = thresholdZ(futility, k, information[k], context, () => sliceLooks(counted, k + 1));
  }
  return z;
}

function efficacyAndFutility(spec: DesignSpec, control?: ErrorControl): BoundPlanner {
  const { sides, looks, futility } = spec;
  let unaided: PlannedBounds | undefined;
  const efficacyAlone = (): PlannedBounds => {
    unaided ??= solveEfficacy(spec, undefined, undefined, control);
    return unaided;
  };
  if (!futility) return { usesDrift: false, boundsAt: efficacyAlone };

  const spending = spendingOf(futility, looks);
  const shape = futilityShapeOf(futility);
  const spends =
    spending &&
    spendingRules(spending, futilityError(spec), spendingTimesOf(spec), (k) => skips(futility, k));
  const meeting = (rules: readonly BoundRule[]): BoundRule[] => [...rules.slice(0, -1), MEETS_EFFICACY];
  let latest: PlannedBounds | undefined;

  const solveWith = (rules: (constant: number) => BoundRule[], spentUnder: ZDistribution): PlannedBounds => {
    if (futility.binding) {
      latest = solveEfficacy(
        spec,
        { rules: (constant) => meeting(rules(constant)), spentUnder },
        latest,
        control,
      );
      return latest;
    }
    const { boundary: alone, constant } = efficacyAlone();
    const solve = (componentsOf(spentUnder) && control?.solveBounds) ?? solveBounds;
    const { boundary, densities } = solve({
      sides,
      futilitySides: futilitySidesOf(spec),
      information: looks,
      efficacy: givenBounds(alone.efficacy),
      futility: meeting(rules(constant)),
      spentUnder,
      guess: latest?.boundary,
    });
    latest = { boundary, densities, constant };
    return latest;
  };

  let overshoots = 0;
  let matched: readonly number[] | undefined;
  const solveFixed = (fixed: FixedFutility, alternative: Alternative): PlannedBounds => {
    const context = { sides, alternative };
    const alone = efficacyAlone().boundary;
    const rulesFor = (efficacy: readonly number[]): BoundRule[] =>
      givenBounds(thresholds(fixed, { ...alone, efficacy }, context));
    const counting = (rules: BoundRule[]): PlannedBounds => solveWith(() => rules, UNDER_NULL);
    if (!fixed.binding || !restsOnLaterBounds(fixed)) return counting(rulesFor(alone.efficacy));
    // Higher efficacy bounds raise the thresholds, which lower the efficacy bounds, often by more.
    let solved!: PlannedBounds;
    const image = (efficacy: readonly number[]): readonly number[] => {
      const rules = rulesFor(efficacy);
      try {
        solved = counting(rules);
        return solved.boundary.efficacy;
      } catch (error) {
        if (!(error instanceof Refusal) || ++overshoots > OVERSHOOT_LIMIT) throw error;
        // No constant is low enough to spend α under these thresholds.
        return [...efficacy.slice(0, -1), -Infinity];
      }
    };
    if (findFixedPoint(image, matched ?? alone.efficacy, MATCHING)) {
      matched = solved.boundary.efficacy;
      return solved;
    }
    throw noAnswer(
      '/futility/values',
      `The binding thresholds and the efficacy bound did not settle in ${MATCHING.rounds} rounds. Lower the thresholds, or make them non-binding.`,
    );
  };

  const boundsAt = (alternative: Alternative): PlannedBounds => {
    if (futility.family === 'fixed') return solveFixed(futility, alternative);
    if (spends)
      return solveWith(() => spends, spendsUnderNull(futility) ? UNDER_NULL : alternative.at(looks));
    const drift = driftOf(alternative.at(looks));
    const zAt = (constant: number, k: number): number =>
      shape && !skips(futility, k) ? shape.z(constant, looks[k], k, drift) : -Infinity;
    return solveWith((constant) => looks.map((_, k) => ({ z: zAt(constant, k) })), UNDER_NULL);
  };
  return { usesDrift: usesDrift(futility), boundsAt };
}

export function boundPlanner(spec: DesignSpec, control?: ErrorControl): BoundPlanner {
  const planner = efficacyAndFutility(spec, control);
  if (!spec.harm) return planner;
  const { boundary: mirrored } = solveEfficacy(harmAsEfficacy(spec, spec.harm));
  return { ...planner, boundsAt: (alternative) => withHarm(planner.boundsAt(alternative), mirrored) };
}
