// One hypothesis of a closed test between two stages. It is rejected with its hardest intersection, so if it goes on
// alone its conditional power is that intersection's. If others go on too, they are taken to add nothing.
import { findRoot } from '../../numerics/roots.ts';
import type { Interim } from '../reestimation/reestimator.ts';
import { type ClosedTest, OPEN } from './closed-test.ts';
import type { SingleStep } from './single-step.ts';

/** Outside these a stage's z is as good as sure to be reached, or to be missed. */
const NEEDED_Z = { lowest: -3, highest: 8 };

export interface Outlook {
  /** The next stage, counted from 0, and the hypotheses that take part in it. */
  stage: number;
  going: number;
  /** The mean of this hypothesis's z over the root of the stage's size. */
  drift: number;
}

export function interimOf(
  closed: ClosedTest,
  singleStep: SingleStep,
  i: number,
  { stage, going, drift }: Outlook,
): Interim {
  const { combination, scores, status, all } = closed;
  const lowest = new Map<number, number>();
  for (let set = 1; set <= all; set++) {
    if ((set >> i) & 1 && status[set] === OPEN)
      lowest.set(set & going, Math.min(scores[set], lowest.get(set & going) ?? Infinity));
  }
  let hardest = { score: Infinity, loss: 0, own: -Infinity };
  for (const [members, score] of lowest) {
    const needed = combination.neededZ(combination.stages - 1, score);
    const near = Math.max(NEEDED_Z.lowest, Math.min(NEEDED_Z.highest, needed));
    // A test that knows nothing of the next stage takes the allocation and weights of the latest.
    const gap = (z: number): number => singleStep(stage - 1, members, i, z) - near;
    const loss =
      members === 1 << i
        ? 0
        : findRoot(gap, {
            sought: 'the z that rejects',
            start: near + 0.3,
            tolerance: 1e-9,
            residual: 1e-5,
          }) - near;
    if (needed + loss > hardest.own || (needed + loss === hardest.own && score < hardest.score))
      hardest = { score, loss, own: needed + loss };
  }
  const { score, loss } = hardest;
  const shiftAt = loss === 0 ? undefined : (size: number): number => drift * Math.sqrt(size) - loss;
  return { stage, score, usedSize: 0, designDrift: drift, trendDrift: drift, sizeRatio: 1, shiftAt };
}
