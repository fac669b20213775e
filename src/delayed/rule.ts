// A delayed response test (Hampson and Jennison 2013; Jennison 2022, 2.1). Recruitment stops when Zₖ ≥ bₖ or
// Zₖ ≤ aₖ. The pipeline responses then come in, and the null is rejected when Z̃ₖ ≥ cₖ.
import type { DelayedPlan } from '../../schemas/delayed/design.ts';
import type { PipelineLook } from '../../schemas/delayed/monitoring.ts';
import type { DelayedSpec } from '../../schemas/delayed/request.ts';
import type { IssuedLook } from '../design/stored.ts';
import type { Boundary } from '../sequential/boundary.ts';

/** Information as a share of the maximum: at a look, and at its decision analysis. */
export interface Timepoint {
  information: number;
  decidedAt: number;
}

/** bₖ, aₖ and cₖ. A final analysis has no pipeline, and its three bounds are one. */
export interface RuleLook extends Timepoint {
  efficacy: number;
  futility: number;
  decision: number;
}

export interface DelayedRule {
  looks: readonly RuleLook[];
  rejectsAfterFutility: boolean;
}

/** A look in a trial's record, with the pipeline that was predicted for it. */
export interface IssuedDelayedLook extends IssuedLook {
  entered: PipelineLook;
  withPipeline: { fraction: number };
  /** Null once recruitment is complete. */
  decisionZ: number | null;
}

/** What monitoring and analysis need of a stored design. */
export type RunningDesign = Pick<
  DelayedPlan,
  'spec' | 'drift' | 'information' | 'looks' | 'rejectsAfterFutility'
> & { issued?: readonly IssuedDelayedLook[] };

export function finalLook(information: number, decision: number): RuleLook {
  return { information, decidedAt: information, efficacy: decision, futility: decision, decision };
}

/** The bounds at which recruitment stops, as the integration core takes them. */
export function recruitmentBoundary(looks: readonly RuleLook[]): Boundary {
  return {
    sides: 1,
    information: looks.map((look) => look.information),
    efficacy: looks.map((look) => look.efficacy),
    futility: looks.map((look) => look.futility),
  };
}

/** The rule that α and inference count on: a non-binding futility bound is left out of the `interims`. */
export function countedRule(
  spec: DelayedSpec,
  rule: DelayedRule,
  interims = rule.looks.length - 1,
): DelayedRule {
  if (spec.minimize || spec.futility?.binding) return rule;
  return {
    ...rule,
    looks: rule.looks.map((look, k) => (k < interims ? { ...look, futility: -Infinity } : look)),
  };
}

export function plannedRule({ looks, rejectsAfterFutility }: RunningDesign): DelayedRule {
  return {
    rejectsAfterFutility,
    looks: looks.map((look) =>
      look.look === looks.length
        ? finalLook(look.fraction, look.decisionZ)
        : {
            information: look.fraction,
            decidedAt: look.withPipeline.fraction,
            efficacy: look.efficacy?.z ?? Infinity,
            futility: look.futility?.z ?? -Infinity,
            decision: look.decisionZ,
          },
    ),
  };
}
