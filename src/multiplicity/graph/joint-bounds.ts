// Bounds for correlated hypotheses in a group sequential trial (Anderson, Guo, Zhao and Sun 2022, method 3c). Each has
// the bounds of its own spending at its own level. At each analysis their nominal levels are raised by one factor, until
// together they spend what they would if their crossings never overlapped.
import { increments, sum } from '../../numerics/arrays.ts';
import type { LatticeSize } from '../../numerics/lattice-rule.ts';
import { exceedanceChance } from '../../numerics/multivariate-normal.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { boundsAtLevel, type LevelFreeTest } from './level-bounds.ts';

/** Hypotheses whose looks fall at the same analyses, for as long as each lasts. */
export interface JointTest {
  tests: LevelFreeTest[];
  /** By look: the correlation of their z values there. */
  correlations: number[][][];
}

/** Member i at look k. They are listed look by look. */
type Variable = { i: number; k: number };

function variablesOf({ tests }: JointTest, looks = Infinity): Variable[] {
  const count = Math.min(looks, Math.max(...tests.map(({ fractions }) => fractions.length)));
  return Array.from({ length: count }, (_, k) =>
    tests.flatMap(({ fractions }, i) => (k < fractions.length ? { i, k } : [])),
  ).flat();
}

/** Later data are independent of earlier ones: corr(Zᵢₖ, Zⱼₗ) = ρᵢⱼₖ √(tⱼₖ / tⱼₗ) for k ≤ l. */
export function jointCorrelation(joint: JointTest, looks?: number): number[][] {
  const variables = variablesOf(joint, looks);
  const between = (early: Variable, late: Variable): number => {
    const { fractions } = joint.tests[late.i];
    return joint.correlations[early.k][early.i][late.i] * Math.sqrt(fractions[early.k] / fractions[late.k]);
  };
  return variables.map((a) => variables.map((b) => (a.k <= b.k ? between(a, b) : between(b, a))));
}

/** By member, then by look, for the first so many looks. */
export function jointBounds(
  joint: JointTest,
  levels: readonly number[],
  points: LatticeSize,
  looks?: number,
): number[][] {
  const own = joint.tests.map((test, i) => boundsAtLevel(test, levels[i]));
  const bounds = own.map(({ z }) => z.slice(0, looks));
  if (own.length < 2) return bounds;
  const spends = own.map(({ spent }) => increments(spent()));
  const variables = variablesOf(joint, looks);
  const correlation = jointCorrelation(joint, looks);
  let logFactor = 0;
  for (let k = 0; variables.some((variable) => variable.k === k); k++) {
    const sofar = variables.filter((variable) => variable.k <= k);
    const now = sofar.filter((variable) => variable.k === k && own[variable.i].z[k] < Infinity);
    const target = sum(now.map(({ i }) => spends[i][k]));
    if (!(target > 1e-200)) continue;
    const first = sofar.findIndex((variable) => variable.k === k);
    const excess = (x: number): number => {
      for (const { i } of now)
        bounds[i][k] = upperQuantile(Math.min(0.999, upperTail(own[i].z[k]) * Math.exp(x)));
      const limits = sofar.map((variable) => bounds[variable.i][variable.k]);
      return Math.log(exceedanceChance(correlation, limits, points, first) / target);
    };
    logFactor = findRoot(excess, {
      sought: `the joint bounds at look ${k + 1}`,
      start: logFactor,
      tolerance: 1e-7,
      residual: 1e-4,
    });
  }
  return bounds;
}
