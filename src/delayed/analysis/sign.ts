// The check of a bare z's sign, at the latest look or at its decision analysis.
import type { Warning } from '../../../schemas/common.ts';
import { signWarnings } from '../../analysis/slips.ts';
import { last } from '../../numerics/arrays.ts';
import { quoted } from '../../refusal.ts';
import { recruitmentDecision } from '../decision.ts';
import type { RunningDesign } from '../rule.ts';
import type { DelayedHistory } from './history.ts';

export function delayedSignWarnings(design: RunningDesign, history: DelayedHistory): Warning[] {
  const { monitoring, statistics, decisionStatistic, looks } = history;
  const { scale } = monitoring.scales.endpoint;
  const { look, z, final } = last(looks);
  const bounds = last(monitoring.rule.looks);
  const isFutile = (sign: number): boolean => {
    const { crossed, decision } = recruitmentDecision(design, bounds, sign * z, final);
    return crossed === 'futility' || decision === 'stop-futility';
  };
  const atLook = last(statistics).bareZ
    ? signWarnings(scale, `At look ${look}, z = ${quoted(z)}`, isFutile)
    : [];
  if (atLook.length > 0 || !decisionStatistic?.bareZ) return atLook;
  const subject = `With the pipeline, z = ${quoted(decisionStatistic.z)}`;
  return signWarnings(scale, subject, (sign) => sign * decisionStatistic.z < bounds.decision);
}
