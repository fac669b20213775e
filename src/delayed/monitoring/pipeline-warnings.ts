// What a statistician should know about the pipelines of a running trial.
import type { Warning } from '../../../schemas/common.ts';
import type { DelayedBoundariesRequest } from '../../../schemas/delayed/monitoring.ts';
import { last } from '../../numerics/arrays.ts';
import { quoted } from '../../refusal.ts';
import type { SpendingLook } from '../spending-bounds.ts';

/** A prediction may well be out by this share of the maximum information. */
const NOTABLE_SHARE = 0.05;

function share(fraction: number): string {
  return `${quoted(100 * fraction)}% of the maximum`;
}

/** `decidedAt` is the fraction at the decision analysis, once it is known. */
export function pipelineWarnings(
  request: DelayedBoundariesRequest,
  looks: readonly SpendingLook[],
  decidedAt?: number,
): Warning[] {
  const warnings: Warning[] = [];
  const assumed = looks.findIndex(
    (look, k) => look.time < 1 && !look.issued && request.looks[k].pipeline === undefined,
  );
  if (assumed >= 0) {
    warnings.push({
      code: 'pipeline-assumed',
      message: `Look ${assumed + 1} gives no pipeline, so that of the nearest planned look is used. Its bounds depend on this: send it the same way every time.`,
    });
  }
  const closed = looks.findIndex((look) => look.closed);
  if (closed >= 0) {
    warnings.push({
      code: 'recruitment-complete',
      message: `With its pipeline, look ${closed + 1} reaches the maximum information, so recruitment is complete and the look has no bounds. The decision falls at the final analysis, of all responses.`,
    });
  }
  const fallen = looks.findIndex(
    (look, k) => k > 0 && look.time < 1 && look.decidedAt < looks[k - 1].decidedAt - NOTABLE_SHARE,
  );
  if (fallen >= 0) {
    warnings.push({
      code: 'recruited-falls',
      message: `With its pipeline, look ${fallen + 1} has ${share(looks[fallen].decidedAt)}, less than the ${share(looks[fallen - 1].decidedAt)} of look ${fallen}. Check that each pipeline counts only the responses still to come.`,
    });
  }
  const stop = last(looks);
  const predicted = stop.decidedAt - stop.information;
  if (decidedAt !== undefined && decidedAt - stop.decidedAt > Math.max(predicted, NOTABLE_SHARE)) {
    warnings.push({
      code: 'pipeline-unexpected',
      message: `The pipeline added ${share(decidedAt - stop.information)}, more than twice the ${share(predicted)} predicted. Check that withPipeline counts each response once.`,
    });
  }
  return warnings;
}
