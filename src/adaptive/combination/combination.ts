// What every combination test provides. A trial is a running score, to which each stage adds one term:
//   score += test.term(k, z); decision = test.decide(k, score, z);
// Stages are counted from 0, z comes from that stage's data alone, and neither call allocates.
import { TAIL_END, upperQuantile } from '../../numerics/normal.ts';

export type StageDecision = 'continue' | 'stop-efficacy' | 'stop-futility' | 'stop-harm';

/** A stage as it is seen when an effect θ other than the null is tested. */
export interface ShiftedStage {
  /** Its z against the null. */
  z: number;
  /** Its z against θ: standard normal when θ is true, whatever was adapted. */
  pivot: number;
  /** The mean of z under θ. */
  shift: number;
}

export interface CombinationTest {
  readonly method: 'fisher' | 'inverse-normal';
  /** With two sides, `alpha` and `overallP` count both tails, and `conditionalPower` the upper one. */
  readonly sides: 1 | 2;
  readonly alpha: number;
  readonly stages: number;
  /** Whether a crossed futility bound must end the trial. */
  readonly binding: boolean;
  /** Each stage's planned share of the size. */
  readonly shares: readonly number[];
  term(k: number, z: number): number;
  /** Rejection comes before futility, and the last stage never continues. */
  decide(k: number, score: number, z: number): StageDecision;
  /** The score as it is reported: the combined z, or the product of p-values. */
  statistic(k: number, score: number): number;
  /** The score at or above which stage k rejects; Infinity for none. */
  criticalScore(k: number): number;
  /** The futility bound as it is reported: on the combined z, or on the stage's own p. */
  futilityBound(k: number): number | undefined;
  /** The z with which stage k would just reject, from the score before it. */
  neededZ(k: number, score: number): number;
  /**
   * The chance of rejecting at stage k or later, from the score before it, when its z has mean `shift`
   * and later stages keep their planned proportion to it. A non-binding futility bound is ignored.
   */
  conditionalPower(k: number, score: number, shift: number): number;
  /** The test with the same bounds, whose conditional power counts its futility bound. */
  obeyingFutility(): CombinationTest;
  /** The p-value, in the stagewise ordering, of a trial that ended at stage k. */
  overallP(k: number, score: number, z: number): number;
  /** The same for the hypothesis that the effect is θ, as a z value. It falls as θ rises. */
  overallZ(stages: readonly ShiftedStage[]): number;
}

/** The z of a one-sided p-value. 0 counts as the smallest double, so that no sum is ∞ − ∞. */
export function zOfP(p: number): number {
  return Math.min(upperQuantile(p), TAIL_END);
}

/** Whether a trial that has passed stage j could have been stopped there by a bound that inference obeys. */
export function canStopAt(test: CombinationTest, j: number): boolean {
  return test.criticalScore(j) < Infinity || (test.binding && test.futilityBound(j) !== undefined);
}

/** Whether a decision at stage k ends the trial whatever its committee may wish. */
export function isFinal(test: CombinationTest, k: number, decision: StageDecision): boolean {
  if (decision === 'stop-futility') return test.binding || k === test.stages - 1;
  return decision !== 'continue';
}
