// What a delayed response test decides, for a real trial and a simulated one alike.
import type { AnalysedDelayedLook } from '../../schemas/delayed/analysis.ts';
import type { DelayedRule, RuleLook } from './rule.ts';

/** The bound at which recruitment stopped; null if it goes on, and at the final analysis. */
export type Crossed = AnalysedDelayedLook['crossed'];

type FutilityPolicy = Pick<DelayedRule, 'rejectsAfterFutility'>;

/** Recruitment stops at an interim look when Zₖ ≥ bₖ or Zₖ ≤ aₖ. */
export function crossedBound({ efficacy, futility }: RuleLook, z: number): Crossed {
  if (z >= efficacy) return 'efficacy';
  return z <= futility ? 'futility' : null;
}

/** Whether the decision analysis can still reject the null. */
export function mayReject({ rejectsAfterFutility }: FutilityPolicy, crossed: Crossed): boolean {
  return crossed !== 'futility' || rejectsAfterFutility;
}

/** The decision analysis, with every response in: the null is rejected when Z̃ₖ ≥ cₖ. */
export function rejectsNull(rule: FutilityPolicy, crossed: Crossed, z: number, decisionZ: number): boolean {
  return mayReject(rule, crossed) && z >= decisionZ;
}

/** Whether the decision went against the reason for which recruitment stopped. */
export function isReversal(crossed: Crossed, rejected: boolean): boolean {
  return crossed !== null && rejected === (crossed === 'futility');
}

/** What a look says before its pipeline is in. */
export function recruitmentDecision(
  rule: FutilityPolicy,
  look: RuleLook,
  z: number,
  final: boolean,
): Pick<AnalysedDelayedLook, 'crossed' | 'decision'> {
  const crossed = final ? null : crossedBound(look, z);
  if (!final && !crossed) return { crossed, decision: 'continue' };
  const pending = !final && look.decidedAt !== look.information;
  if (pending && mayReject(rule, crossed)) return { crossed, decision: 'await-pipeline' };
  const rejected = rejectsNull(rule, crossed, z, look.decision);
  return { crossed, decision: rejected ? 'stop-efficacy' : 'stop-futility' };
}
