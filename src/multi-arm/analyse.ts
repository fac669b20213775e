// The decisions of a running multi-arm trial: each arm is compared with the same bounds by its own z.

import type { Warning } from '../../schemas/common.ts';
import type { MultiArmPlan } from '../../schemas/multi-arm/design.ts';
import type {
  ArmDecision,
  MultiArmAnalysis,
  MultiArmAnalysisRequest,
  MultiArmBoundaries,
} from '../../schemas/multi-arm/monitoring.ts';
import { decide } from '../analysis/decision.ts';
import { signWarnings } from '../analysis/slips.ts';
import type { Statistic } from '../analysis/statistics/look-statistic.ts';
import { plannedBoundary, scalesOf } from '../design/stored.ts';
import { last } from '../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../refusal.ts';
import { armEstimates } from './intervals.ts';
import { monitorMultiArm } from './monitor.ts';

type Look = MultiArmBoundaries['looks'][number];

function rejected(decision: ArmDecision): boolean {
  return decision === 'stop-efficacy' || decision === 'stop-harm';
}

function checkArms({ looks }: MultiArmAnalysisRequest, treatments: number): void {
  looks.forEach(({ z }, k) => {
    if (z.length !== treatments || z.every((value) => value === null)) {
      throw invalid(
        `/looks/${k}/z`,
        `z has ${z.length} entries at look ${k + 1}${z.length === treatments ? ', all null' : ''}. Give ${treatments}, one for each treatment, with null for an arm that has left and at least one number.`,
      );
    }
    const returning = z.findIndex((value, arm) => value !== null && looks[k - 1]?.z[arm] === null);
    if (returning < 0) return;
    throw invalid(
      `/looks/${k}/z/${returning}`,
      `Arm ${returning + 1} has a z at look ${k + 1}, but null at look ${k}. An arm that has left cannot return: give null, or its z at every look up to this one.`,
    );
  });
}

function trialDecision(arms: readonly ArmDecision[]): MultiArmAnalysis['decision'] {
  if (arms.includes('stop-efficacy')) return 'stop-efficacy';
  if (arms.includes('continue')) return 'continue';
  return arms.every((decision) => decision === 'stop-harm') ? 'stop-harm' : 'stop-futility';
}

/** `statistics`, by arm and look, are those that gave each z, if it was not sent bare. */
export function analyseMultiArm(
  design: MultiArmPlan,
  request: MultiArmAnalysisRequest,
  statistics?: readonly Statistic[][],
): MultiArmAnalysis {
  const { treatments, futility } = design.spec;
  checkArms(request, treatments);
  const monitored = monitorMultiArm(design, request);
  const boundary = plannedBoundary({ ...design, looks: monitored.looks });
  const warnings: Warning[] = [...monitored.warnings];
  let armDecisions: ArmDecision[] = Array(treatments).fill('continue');

  const decideArm = (z: number | null, arm: number, look: Look): ArmDecision => {
    const before = armDecisions[arm];
    if (rejected(before)) return before;
    if (z === null) return before === 'continue' ? 'dropped' : before;
    if (before === 'stop-futility') {
      const passed = `Arm ${arm + 1} crossed the futility bound at look ${look.look - 1}`;
      if (futility?.binding) {
        throw noAnswer(
          `/looks/${look.look - 1}/z/${arm}`,
          `${passed}, and the bound is binding, so it cannot be tested again. Give null for it from then on.`,
        );
      }
      warnings.push({
        code: 'futility-overruled',
        message: `${passed} and went on. The bound is non-binding, so the familywise error holds.`,
      });
    }
    return decide(boundary, look.look - 1, z, look.final);
  };
  const looks = monitored.looks.map((look, k) => {
    armDecisions = request.looks[k].z.map((z, arm) => decideArm(z, arm, look));
    return { ...look, decision: trialDecision(armDecisions), arms: armDecisions };
  });

  const success = looks.findIndex(({ decision }) => decision === 'stop-efficacy');
  if (success >= 0 && success < looks.length - 1) {
    const message = `An arm was rejected at look ${success + 1} and the trial went on. That rejection stands, and the familywise error holds for the other arms.`;
    warnings.push({ code: 'continued-after-efficacy', message });
  }
  const estimates = armEstimates(design, request, monitored.looks, statistics);
  const latest = last(looks);
  last(request.looks).z.forEach((z, arm) => {
    if (statistics || z === null || armDecisions[arm] !== 'stop-futility') return;
    const isFutile = (sign: number): boolean =>
      decide(boundary, latest.look - 1, sign * z, latest.final) === 'stop-futility';
    const subject = `At look ${latest.look}, arm ${arm + 1} with z = ${quoted(z)}`;
    warnings.push(...signWarnings(scalesOf(design).endpoint.scale, subject, isFutile));
  });
  const arms = armDecisions.map((decision, arm) => ({
    arm: arm + 1,
    decision,
    rejected: rejected(decision),
    rejectedAt: looks.find((look) => rejected(look.arms[arm]))?.look ?? null,
    ...estimates[arm],
  }));
  const { attainedAlpha, attainedPower } = monitored;
  return { decision: last(looks).decision, arms, looks, attainedAlpha, attainedPower, warnings };
}
