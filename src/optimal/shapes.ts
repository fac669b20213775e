// The members of the two families of shapes, each solved for α and power.
//   Wang and Tsiatis (1987):  uₖ = C tₖ^(Δᵤ − 1/2).
//   The power family adds     lₖ = drift √tₖ − (drift − C) tₖ^(Δₗ − 1/2), which binds.
import type { DesignSpec } from '../../schemas/design/design-request.ts';
import { pampallonaTsiatis, wangTsiatis } from '../design/bounds/families.ts';
import { LARGEST_DRIFT } from '../design/planning/sizing.ts';
import { solveDesign } from '../design/planning/solve.ts';
import { endpointOf } from '../endpoints/index.ts';
import { last, sum } from '../numerics/arrays.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRootPair, type Pair, type PairRoot } from '../numerics/root-pair.ts';
import { chanceAbove, chanceBelow } from '../sequential/exits.ts';
import { type Traced, traced } from './criterion.ts';
import type { Problem } from './problem.ts';

/** Each bound's Δ. Without `futility` there is no futility bound. */
export interface Shape {
  efficacy: number;
  futility?: number;
}

export type ShapeSolver = (shape: Shape) => Traced;

const CANONICAL = { type: 'canonical', theta: 1 } as const;

/** What the ordinary solver costs. Its passes are few with one bound, but several times as wide. */
const PASSES_ALONE = 50;
const PASSES_TOGETHER = 60;

export function familiesOf({ efficacy, futility }: Shape): Pick<DesignSpec, 'efficacy' | 'futility'> {
  return {
    efficacy: { family: 'wang-tsiatis', delta: efficacy },
    futility:
      futility === undefined ? undefined : { family: 'pampallona-tsiatis', delta: futility, binding: true },
  };
}

function solveAsOrdinary(problem: Problem, shape: Shape): Traced {
  const { alpha, sides, beta, looks } = problem;
  problem.charge(shape.futility === undefined ? PASSES_ALONE : PASSES_TOGETHER);
  const spec = {
    alpha,
    sides,
    power: 1 - beta,
    looks: [...looks],
    endpoint: CANONICAL,
    ...familiesOf(shape),
  };
  const { boundary, drift } = solveDesign(spec, endpointOf(CANONICAL));
  return traced(boundary, drift);
}

function powerFamilyTest(looks: readonly number[], shape: Required<Shape>, [constant, drift]: Pair): Traced {
  const [upper, lower] = [wangTsiatis(shape.efficacy), pampallonaTsiatis(shape.futility)];
  const efficacy = looks.map((fraction, k) => upper(constant, fraction, k));
  const futility = looks.map((fraction, k) => Math.min(efficacy[k], lower(constant, fraction, k, drift)));
  return traced({ sides: 1, information: looks, efficacy, futility }, drift);
}

/** Solves one shape after another. With two bounds C and the drift move together, from the shape before. */
export function shapeSolver(problem: Problem): ShapeSolver {
  const { looks, fixedDrift } = problem;
  const [zAlpha, zBeta] = [upperQuantile(problem.alpha), upperQuantile(problem.beta)];
  let near: PairRoot = { at: [zAlpha + 0.1, 1.1 * fixedDrift] };
  return ({ efficacy, futility }) => {
    if (futility === undefined) return solveAsOrdinary(problem, { efficacy });
    let test!: Traced;
    const excess = (at: Pair): Pair => {
      if (!(at[1] > 0 && at[1] < LARGEST_DRIFT)) return [Number.NaN, Number.NaN];
      problem.charge(1);
      test = powerFamilyTest(looks, { efficacy, futility }, at);
      const { boundary, drift, densitiesAt } = test;
      const alpha = sum(densitiesAt(0).map((paths, k) => chanceAbove(paths, looks[k], boundary.efficacy[k])));
      const beta = sum(
        densitiesAt(drift).map((paths, k) => chanceBelow(paths, looks[k], boundary.futility[k])),
      );
      return [upperQuantile(alpha) - zAlpha, upperQuantile(beta) - zBeta];
    };
    const root = findRootPair(excess, near, { residual: 1e-10, longestStep: 2 });
    if (!root) test = solveAsOrdinary(problem, { efficacy, futility });
    near = root ?? { at: [last(test.boundary.efficacy), test.drift] };
    return test;
  };
}
