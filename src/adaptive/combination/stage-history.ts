// One hypothesis taken through its stages.
import type { Warning } from '../../../schemas/common.ts';
import type { StageResult } from '../stages/stage-statistic.ts';
import { type CombinationTest, isFinal, type StageDecision } from './combination.ts';

export interface StageOutcome {
  z: number;
  score: number;
  decision: StageDecision;
}

export interface StageHistory {
  /** Up to the stage that ended the trial, if one did. */
  steps: StageOutcome[];
  ended: boolean;
  warnings: Warning[];
}

export function stageHistoryOf(test: CombinationTest, stages: readonly StageResult[]): StageHistory {
  const steps: StageOutcome[] = [];
  const warnings: Warning[] = [];
  let score = 0;
  for (const [k, { z }] of stages.entries()) {
    score += test.term(k, z);
    const decision = test.decide(k, score, z);
    steps.push({ z, score, decision });
    const ended = isFinal(test, k, decision);
    if (decision !== 'continue' && k < stages.length - 1) {
      warnings.push(
        ended
          ? {
              code: 'stages-after-stop',
              message: `The trial ended at stage ${k + 1} (${decision}), so the later stages are left out of the test.`,
            }
          : {
              code: 'futility-overruled',
              message: `The trial went on after it crossed the non-binding futility bound at stage ${k + 1}.`,
            },
      );
    }
    if (ended) return { steps, ended, warnings };
  }
  return { steps, ended: false, warnings };
}
