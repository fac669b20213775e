// The weights of the log-rank tests, for design, analysis and simulation alike.
import type { SurvivalTest } from '../../../schemas/design/survival-fields.ts';

/** The weight of an event, from the pooled survival just before it and at the test's `delay`. */
export type Weight = (survival: number, atDelay: number) => number;

export interface WeightedTests {
  /** One, or several for MaxCombo. */
  weights: readonly Weight[];
  /** Magirr and Burman's; Infinity for the others. */
  delay: number;
}

/** The usual exponents without `Math.pow`, which would take most of a simulation's time. */
function raised(base: number, exponent: number): number {
  if (exponent === 0) return 1;
  return exponent === 1 ? base : exponent === 0.5 ? Math.sqrt(base) : base ** exponent;
}

function flemingHarrington({ rho, gamma }: { rho: number; gamma: number }): Weight {
  return (survival) => raised(survival, rho) * raised(Math.max(0, 1 - survival), gamma);
}

/** Undefined for the tests that compare Kaplan-Meier curves. */
export function weightsOf(test: SurvivalTest | undefined): WeightedTests | undefined {
  switch (test?.name) {
    case undefined:
    case 'log-rank':
      return { weights: [() => 1], delay: Infinity };
    case 'fleming-harrington':
      return { weights: [flemingHarrington(test)], delay: Infinity };
    case 'max-combo':
      return { weights: test.weights.map(flemingHarrington), delay: Infinity };
    case 'magirr-burman':
      return { weights: [(survival, atDelay) => 1 / Math.max(survival, atDelay)], delay: test.delay };
    default:
      return undefined;
  }
}

export type CurveTest = Extract<SurvivalTest, { time: number }>;

export function curveTestOf(test: SurvivalTest | undefined): CurveTest | undefined {
  return test && 'time' in test ? test : undefined;
}

/** Treatment minus control under the null. */
export function nullDifference({ margin }: CurveTest): number {
  return margin ? -margin : 0;
}

/** The indices of the weights that count at an interim look, or at the final one. */
export function testedAt(test: SurvivalTest | undefined, final: boolean): number[] {
  if (test?.name !== 'max-combo') return [0];
  return test.weights.flatMap(({ finalOnly }, m) => (final || !finalOnly ? [m] : []));
}

/** Whether it gives early events next to no weight, so that early harm can count as benefit. */
export function weighsLate(test: SurvivalTest | undefined): boolean {
  if (test?.name === 'max-combo') return test.weights.some(({ gamma }) => gamma > 0);
  return test?.name === 'fleming-harrington' && test.gamma > 0;
}
