import { limitDrift } from '../design/probabilities.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { type Crossing, crossing } from '../sequential/crossing.ts';
import { driftOf } from '../sequential/distribution.ts';
import { both, type Pair } from './tests.ts';

/** One test from here on: its drift, its score so far, and whether its null is rejected already. */
export interface TestState {
  drift: number;
  score?: number;
  rejected?: boolean;
}

const NO_FUTILITY = { lower: 0, upper: 0 };

/** `benefit` is the chance of first showing equivalence at each look. The looks lie after the fraction `from`. */
export function showingChances(
  { information: fractions, efficacy }: Pick<Boundary, 'information' | 'efficacy'>,
  tests: Pair<TestState>,
  from = 0,
): Crossing {
  const information = fractions.map((fraction) => fraction - from);
  const never = fractions.map(() => Infinity);
  const zeros = fractions.map(() => 0);
  /** The standardised noise at which each test rejects. */
  const [first, second] = both(tests, ({ drift, score = 0 }) =>
    efficacy.map(
      (z, k) =>
        (z * Math.sqrt(fractions[k]) - score - limitDrift(drift) * information[k]) /
        Math.sqrt(information[k]),
    ),
  );
  const leaving = (above: readonly number[], below: readonly number[]): Crossing => {
    const looks = above.map((z, k) => ({ efficacy: z, harm: Math.min(z, -below[k]), futility: NO_FUTILITY }));
    return crossing({ information, looks }, 0);
  };
  const alone = [leaving(first, never), leaving(second, never)].filter((_, i) => !tests[i].rejected);
  if (alone.length === 1) return alone[0];
  const either = leaving(first, second);
  // Until both can be rejected at one look, or one has had a look before, the sum is 0 but for rounding.
  const earliest = efficacy.findIndex(Number.isFinite);
  const benefit = zeros.map((_, k) =>
    k === earliest && first[k] + second[k] >= 0
      ? 0
      : Math.max(0, alone[0].benefit[k] + alone[1].benefit[k] - either.benefit[k] - either.harm[k]),
  );
  const undecided = Math.min(1, alone[0].undecided + alone[1].undecided - either.undecided);
  return { benefit, harm: zeros, futility: zeros, undecided };
}

/** Each test's drift under a true effect, in a trial that ends at the fraction `end` of `maxSize`. */
export function driftsAt(
  tests: Pair<Endpoint>,
  maxSize: number,
  zAlpha: number,
  effect: number,
  end = 1,
): Pair<TestState> {
  const plan = { fractions: [end], maxSize, inflationFactor: 1, zAlpha };
  return both(tests, (test) => ({ drift: driftOf(test.zDistribution(plan, effect)) }));
}
