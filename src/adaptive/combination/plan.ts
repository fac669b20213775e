// From a request's combination to a test that is ready to decide.

import type { Combination, InverseNormalCombination } from '../../../schemas/adaptive/combination.ts';
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import type { Efficacy } from '../../../schemas/design/families.ts';
import { normaliseEfficacy } from '../../design/bounds/check-families.ts';
import { solveEfficacy } from '../../design/bounds/efficacy.ts';
import { spendingOf } from '../../design/bounds/families.ts';
import { SAME_FRACTION, SMALLEST_GAP } from '../../design/looks.ts';
import { planDesign } from '../../design/planning/design.ts';
import { normaliseDesign } from '../../design/planning/normalise.ts';
import { plannedBoundary } from '../../design/stored.ts';
import { last, runningSum } from '../../numerics/arrays.ts';
import { invalid, quoted, under } from '../../refusal.ts';
import type { Sides } from '../../sequential/boundary.ts';
import type { CombinationTest } from './combination.ts';
import { InverseNormalTest } from './inverse-normal.ts';
import { DEFAULT_ALPHA, planFisher } from './plan-fisher.ts';

/** The information fractions that the weights stand for. */
function weightFractions(weights: readonly number[]): number[] {
  const totals = runningSum(weights.map((weight) => weight * weight));
  weights.forEach((weight, k) => {
    const share = (weight * weight) / last(totals);
    if (share >= SMALLEST_GAP - SAME_FRACTION / 2) return;
    throw invalid(
      `/weights/${k}`,
      `weights has ${weight} at stage ${k + 1}, whose square is ${quoted(share)} of the sum of squares. Each stage needs at least ${SMALLEST_GAP}.`,
    );
  });
  return totals.map((total) => total / last(totals));
}

function finalLookOnly(stages: number): Efficacy {
  return { family: 'lan-demets-pocock', skipLooks: Array.from({ length: stages - 1 }, (_, k) => k + 1) };
}

/** The group sequential design whose bounds the test has. */
export function inverseNormalDesign(
  spec: InverseNormalCombination,
  alpha: number,
  sides: Sides,
): SequentialDesign {
  const { futility, power } = spec;
  const looks = weightFractions(spec.weights);
  const efficacy = spec.efficacy ?? finalLookOnly(looks.length);
  const endpoint = { type: 'canonical', theta: 1 } as const;
  return planDesign(
    normaliseDesign({ alpha, sides, power: futility ? power : 0.9, looks, efficacy, futility, endpoint }),
  );
}

function planInverseNormal(spec: InverseNormalCombination, alpha: number, sides: Sides): InverseNormalTest {
  const { futility } = spec;
  const looks = weightFractions(spec.weights);
  const efficacy = normaliseEfficacy(spec.efficacy ?? finalLookOnly(looks.length), looks.length);
  if (!futility) {
    return new InverseNormalTest(solveEfficacy({ alpha, sides, looks, efficacy }).boundary, alpha, false);
  }
  if (!spec.efficacy && futility.family !== 'fixed' && !spendingOf(futility, looks)) {
    throw invalid(
      '/efficacy',
      `efficacy is missing, but ${futility.family} futility takes its constant from the efficacy bound. Give one, or use fixed futility or a spending family.`,
    );
  }
  if (futility.family === 'fixed' && futility.scale === 'effect') {
    throw invalid(
      '/futility/scale',
      'scale is effect, but a combined z has no effect scale once stage sizes can change. Use z, p or conditional-power.',
    );
  }
  if (sides === 2 && futility.binding) {
    throw invalid(
      '/futility/binding',
      'binding is true, but with two sides a binding futility bound leaves the stages without an order for p and the interval. Make it non-binding.',
    );
  }
  const design = inverseNormalDesign(spec, alpha, sides);
  return new InverseNormalTest(plannedBoundary(design), alpha, futility.binding);
}

/** Refusals point under `/combination`. `unstated` is the number of stages of a Fisher test that does not say. */
export function planCombination(
  spec: Combination,
  alpha?: number,
  unstated = 2,
  sides: Sides = 1,
): CombinationTest {
  if (sides === 2 && spec.method === 'fisher') {
    throw invalid(
      '/sides',
      'sides is 2, but Fisher’s product is one-sided: stages that conflict could reject in both directions. Use inverse-normal, or test each direction at half of alpha.',
    );
  }
  return under('/combination', () =>
    spec.method === 'fisher'
      ? planFisher(spec, alpha, unstated)
      : planInverseNormal(spec, alpha ?? DEFAULT_ALPHA, sides),
  );
}
