// Efficacy bounds that give α, alone or together with a binding futility bound.

import type { Efficacy } from '../../../schemas/design/families.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import type { RootSearch } from '../../numerics/roots.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer, type Refusal } from '../../refusal.ts';
import type { Boundary, Sides } from '../../sequential/boundary.ts';
import { type SubDensities, trace } from '../../sequential/crossing.ts';
import { UNDER_NULL, type ZDistribution } from '../../sequential/distribution.ts';
import { chanceAbove } from '../../sequential/exits.ts';
import { startPaths } from '../../sequential/paths.ts';
import { type BoundRule, givenBounds, type SolvedBounds, solveBounds } from '../../sequential/solve.ts';
import { criticalZ } from '../planning/sizing.ts';
import { efficacyShapeOf, skips, spendingOf, statedInterimField } from './families.ts';
import { noFutility, spendingRules } from './spending-rules.ts';
import { type StatedSpendingTimes, spendingTimesOf } from './spending-times.ts';

export interface EfficacyPlan {
  alpha: number;
  sides: Sides;
  /** Fractions that end at 1. */
  looks: readonly number[];
  efficacy: Efficacy;
  spendingTimes?: StatedSpendingTimes;
}

/** A futility bound that the efficacy bound counts on. Its rules may use a classical bound's constant. */
export interface BindingFutility {
  rules(constant: number): BoundRule[];
  spentUnder: ZDistribution;
}

export interface PlannedBounds extends SolvedBounds {
  /** The constant of a classical family; NaN for a spending one. */
  constant: number;
}

/** Which error α is: that of one comparison, or the familywise error of several. */
export interface ErrorControl {
  solveBounds: typeof solveBounds;
  /** The bounds of a classical shape that spend α. `endingAt` gives those whose last is a given z. */
  fitShape(
    plan: EfficacyPlan,
    endingAt: (finalZ: number) => PlannedBounds,
    search: ShapeSearch,
  ): PlannedBounds;
}

/** `start` is the last bound of a similar problem, if one has been solved. */
type ShapeSearch = Required<Pick<RootSearch, 'sought' | 'lower' | 'upper' | 'failure'>> & { start?: number };

function unreachableAlpha({ efficacy, alpha }: EfficacyPlan, binding: boolean): Refusal {
  const field = statedInterimField(efficacy);
  if (field) {
    return noAnswer(
      `/efficacy/${field}`,
      `With these bounds at the interim looks no last bound gives alpha = ${alpha}: the interim looks alone spend more${binding ? ', or the binding futility bound leaves too little' : ''}. Raise ${field}, or take fewer looks.`,
    );
  }
  return noAnswer(
    binding ? '/futility' : '/efficacy',
    `No constant for the ${efficacy.family} shape gives alpha = ${alpha}. ${binding ? 'Lower the futility bound, or make it non-binding.' : 'Choose another shape.'}`,
  );
}

function tailChance({ information, efficacy }: Boundary, nullDensities: SubDensities): number {
  return sum(nullDensities.map((paths, k) => chanceAbove(paths, information[k], efficacy[k])));
}

export const ONE_COMPARISON: ErrorControl = {
  solveBounds,
  fitShape(plan, endingAt, search): PlannedBounds {
    const zAlpha = criticalZ(plan);
    let solved!: PlannedBounds;
    const excess = (finalZ: number): number => {
      solved = endingAt(finalZ);
      const { boundary, densities } = solved;
      const underNull = densities[0].theta === 0 ? densities : trace(boundary, startPaths(0));
      return upperQuantile(tailChance(boundary, underNull)) - zAlpha;
    };
    // Its interim bounds do not move with the constant, and a search would chase the last one far into the tail.
    if (statedInterimField(plan.efficacy) && excess(Infinity) <= 0) throw search.failure();
    findRoot(excess, { ...search, start: search.start ?? zAlpha + 0.1, tolerance: 2e-12 });
    return solved;
  },
};

/** `near` is an earlier solution of a similar problem, from which the searches start. */
export function solveEfficacy(
  plan: EfficacyPlan,
  binding?: BindingFutility,
  near?: PlannedBounds,
  control: ErrorControl = ONE_COMPARISON,
): PlannedBounds {
  const { alpha, sides, looks, efficacy } = plan;
  const skipped = (k: number): boolean => skips(efficacy, k);
  const solve = (rules: BoundRule[], constant: number): PlannedBounds => {
    const { boundary, densities } = control.solveBounds({
      sides,
      information: looks,
      efficacy: rules,
      futility: binding?.rules(constant) ?? noFutility(looks.length),
      spentUnder: binding?.spentUnder ?? UNDER_NULL,
      guess: near?.boundary,
    });
    return { boundary, densities, constant };
  };

  const spending = spendingOf(efficacy, looks);
  if (spending)
    return solve(spendingRules(spending, alpha / sides, spendingTimesOf(plan), skipped), Number.NaN);

  const shape = efficacyShapeOf(efficacy);
  if (!shape) throw new Error(`The ${efficacy.family} family neither spends nor has a shape.`);
  const finalPerConstant = shape(1, 1, looks.length - 1);
  const endingAt = (finalZ: number): PlannedBounds => {
    const constant = finalZ / finalPerConstant;
    const bounds = looks.map((fraction, k) => (skipped(k) ? Infinity : shape(constant, fraction, k)));
    return solve(givenBounds(bounds), constant);
  };
  return control.fitShape(plan, endingAt, {
    sought: 'the constant that gives alpha',
    start: near && near.constant * finalPerConstant,
    lower: sides === 2 ? 0 : -10,
    upper: 1e5,
    failure: () => unreachableAlpha(plan, binding !== undefined),
  });
}
