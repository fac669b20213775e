// The chance of each way that a delayed response test can end. Z₁, …, Zₖ, Z̃ₖ have the canonical joint
// distribution, so a decision analysis is one more step of the core's recursion, taken by the paths that stop.
import { sum } from '../numerics/arrays.ts';
import { type Crossing, depthOf, type SubDensities, trace } from '../sequential/crossing.ts';
import { chanceAbove, chanceBelow, chanceBetween } from '../sequential/exits.ts';
import type { Interval } from '../sequential/grid.ts';
import { advance, type Paths, startPaths } from '../sequential/paths.ts';
import { type DelayedRule, type RuleLook, recruitmentBoundary, type Timepoint } from './rule.ts';

/** The chance of a stop, split by the decision that follows. */
export interface Verdicts {
  reject: number;
  accept: number;
}

/** One look's stops, by the bound that was crossed. */
export interface Stops {
  efficacy: Verdicts;
  futility: Verdicts;
}

/** P(still running, Z in `region`, and Z̃ at or above `decision`), and the same with Z̃ below it. */
export function verdicts(paths: Paths, at: Timepoint, region: Interval, decision: number): Verdicts {
  const { information, decidedAt } = at;
  const { lower, upper } = region;
  if (!(upper > lower)) return { reject: 0, accept: 0 };
  if (decidedAt === information || !Number.isFinite(decision)) {
    return {
      reject: chanceBetween(paths, information, Math.max(lower, decision), upper),
      accept: chanceBetween(paths, information, lower, Math.min(upper, decision)),
    };
  }
  const depth = Math.max(
    depthOf(lower, information, paths),
    depthOf(upper, information, paths),
    depthOf(decision, decidedAt, paths),
  );
  const stopped = advance(paths, information, [region], decidedAt, { depth, thetaSpread: 0 });
  return {
    reject: chanceAbove(stopped, decidedAt, decision),
    accept: chanceBelow(stopped, decidedAt, decision),
  };
}

export function afterEfficacy(paths: Paths, look: RuleLook): Verdicts {
  return verdicts(paths, look, { lower: look.efficacy, upper: Infinity }, look.decision);
}

export function afterFutility(paths: Paths, look: RuleLook, mayReject: boolean): Verdicts {
  return verdicts(
    paths,
    look,
    { lower: -Infinity, upper: look.futility },
    mayReject ? look.decision : Infinity,
  );
}

export function stopsAt(paths: Paths, look: RuleLook, rejectsAfterFutility: boolean): Stops {
  return { efficacy: afterEfficacy(paths, look), futility: afterFutility(paths, look, rejectsAfterFutility) };
}

export function densitiesOf({ looks }: DelayedRule, theta: number): SubDensities {
  return trace(recruitmentBoundary(looks), startPaths(theta));
}

export function stopsOf(rule: DelayedRule, theta: number, densities = densitiesOf(rule, theta)): Stops[] {
  return rule.looks.map((look, k) => stopsAt(densities[k], look, rule.rejectsAfterFutility));
}

export function rejecting({ efficacy, futility }: Stops): number {
  return efficacy.reject + futility.reject;
}

export function accepting({ efficacy, futility }: Stops): number {
  return efficacy.accept + futility.accept;
}

export function stopping({ reject, accept }: Verdicts): number {
  return Math.min(1, reject + accept);
}

export function rejectionChance(stops: readonly Stops[]): number {
  return Math.min(1, sum(stops.map(rejecting)));
}

/** The chance that the decision goes against the reason for stopping. */
export function reversalChance(stops: readonly Stops[]): number {
  return sum(stops.map(({ efficacy, futility }) => efficacy.accept + futility.reject));
}

/** Rejections as `benefit` and acceptances as `futility`, for the core's power and expected sizes. */
export function asCrossing(stops: readonly Stops[]): Crossing {
  return {
    benefit: stops.map(rejecting),
    harm: stops.map(() => 0),
    futility: stops.map(accepting),
    undecided: 0,
  };
}
