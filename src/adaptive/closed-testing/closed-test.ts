// Closed testing (Marcus, Peritz and Gabriel 1976) with a combination test of each intersection (Jennison 2022, 4.7).
// A set of hypotheses is a bit mask, which also indexes the tables here. One object serves trial after trial.
import { type CombinationTest, isFinal } from '../combination/combination.ts';
import { firstOf, type IntersectionTest } from './intersections.ts';

export const OPEN = 0;
export const REJECTED = 1;
/** It crossed a binding futility bound, or reached the last stage without rejection. */
export const ACCEPTED = 2;
/** All its hypotheses were dropped before it was decided. */
export const DROPPED = 3;

export class ClosedTest {
  readonly combination: CombinationTest;
  /** The set of all hypotheses. */
  readonly all: number;
  /** By intersection: its running score, which goes on after it is decided, and its status. */
  readonly scores: Float64Array;
  readonly status: Uint8Array;
  /** The latest stage's z for each set of active hypotheses. */
  readonly stageZ: Float64Array;
  readonly intersection: IntersectionTest;

  constructor(combination: CombinationTest, intersection: IntersectionTest, hypotheses: number) {
    this.combination = combination;
    this.intersection = intersection;
    this.all = 2 ** hypotheses - 1;
    this.scores = new Float64Array(this.all + 1);
    this.status = new Uint8Array(this.all + 1);
    this.stageZ = new Float64Array(this.all + 1);
  }

  /** Starts another trial. */
  reset(): void {
    for (let set = 0; set <= this.all; set++) {
      this.scores[set] = 0;
      this.status[set] = OPEN;
    }
  }

  /**
   * Adds stage k, at which the hypotheses in `active` have the statistics `z`, and gives the set that is rejected
   * so far: those whose every intersection has been rejected at some stage. A non-binding futility bound is ignored.
   */
  step(k: number, z: ArrayLike<number>, active: number): number {
    const { combination, intersection, scores, status, stageZ, all } = this;
    intersection.load(k, z, active);
    for (let set = active; set !== 0; set = (set - 1) & active) {
      stageZ[set] = (set & (set - 1)) === 0 ? z[firstOf(set)] : intersection.zOf(set);
    }
    let unrejected = 0;
    for (let set = 1; set <= all; set++) {
      const present = set & active;
      if (present !== 0) scores[set] += combination.term(k, stageZ[present]);
      if (status[set] === OPEN)
        status[set] = present === 0 ? DROPPED : this.statusAfter(k, scores[set], stageZ[present]);
      if (status[set] !== REJECTED) unrejected |= set;
    }
    return all & ~unrejected;
  }

  /** The hypotheses that can no longer be rejected. */
  lost(): number {
    let lost = 0;
    for (let set = 1; set <= this.all; set++) if (this.status[set] >= ACCEPTED) lost |= set;
    return lost;
  }

  private statusAfter(k: number, score: number, z: number): number {
    const decision = this.combination.decide(k, score, z);
    if (decision === 'stop-efficacy') return REJECTED;
    return isFinal(this.combination, k, decision) ? ACCEPTED : OPEN;
  }
}
