// Spiessens and Debois (2010): the chance of so large a largest z, when the correlation of the z values is known.
import { membersOf } from '../../multiplicity/members.ts';
import type { Matrix } from '../../numerics/correlation-factor.ts';
import { exceedanceChance } from '../../numerics/multivariate-normal.ts';
import { noAnswer } from '../../refusal.ts';
import { zOfP } from '../combination/combination.ts';
import type { IntersectionTest } from './intersections.ts';
import { intersectionBy, largestOf } from './smallest-p-tests.ts';

/** Every intersection takes an integral at every stage, and every confidence limit about ten more. */
const MOST_HYPOTHESES = 6;
const WORK_LIMIT = 300;

export function spiessensDeboisTest(correlation: Matrix, stages: number): IntersectionTest {
  const count = correlation.length;
  const most = Math.floor(WORK_LIMIT / (count ** 3 / 2));
  if (count > MOST_HYPOTHESES || stages > most) {
    throw noAnswer(
      '/intersection',
      `spiessens-debois takes up to ${MOST_HYPOTHESES} hypotheses${count > MOST_HYPOTHESES ? '' : `, and ${count} over at most ${most} stages`}. simes has no such limit.`,
    );
  }
  return intersectionBy((z, set) => {
    const members = membersOf(set);
    const largest = largestOf(z, set);
    if (largest < -8) return largest;
    const among = members.map((row) => members.map((column) => correlation[row][column]));
    return Math.min(
      largest,
      zOfP(
        exceedanceChance(
          among,
          members.map(() => largest),
        ),
      ),
    );
  });
}
