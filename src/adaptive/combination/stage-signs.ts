// The check of the sign of stages that were sent as z or t alone.
import type { Stage } from '../../../schemas/adaptive/stages.ts';
import type { Warning } from '../../../schemas/common.ts';
import { signWarnings } from '../../analysis/slips.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import type { StageResult } from '../stages/stage-statistic.ts';
import type { CombinationTest } from './combination.ts';
import { stageHistoryOf } from './stage-history.ts';

/** `whose` follows "The statistic". */
export function stageSignWarnings(
  test: CombinationTest,
  scale: EffectScale,
  sent: readonly Stage[],
  stages: readonly StageResult[],
  whose = '',
): Warning[] {
  const bare = sent.map(({ z, t, logRank }) => (z ?? t ?? logRank?.z) !== undefined);
  return signWarnings(scale, `The statistic${whose}, as it was sent,`, (sign) => {
    const signed = stages.map((stage, k) => (bare[k] ? { ...stage, z: sign * stage.z } : stage));
    return last(stageHistoryOf(test, signed).steps).decision === 'stop-futility';
  });
}
