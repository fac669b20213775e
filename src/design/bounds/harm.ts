// A harm bound is the mirror image of an efficacy bound that spends its own α alone. No other bound counts on it.
import type { SequentialSpec } from '../../../schemas/design/design.ts';
import type { Harm } from '../../../schemas/design/families.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { crossing, trace } from '../../sequential/crossing.ts';
import type { SolvedBounds } from '../../sequential/solve.ts';

/** The one-sided test of −z that the harm bound stands for. */
export function harmAsEfficacy(spec: SequentialSpec, harm: Harm): SequentialSpec & { efficacy: Harm } {
  return { ...spec, alpha: harm.alpha, efficacy: harm, futility: undefined, harm: undefined };
}

/** `mirrored` is the boundary of that test. */
export function withHarm<Solved extends SolvedBounds>(solved: Solved, mirrored: Boundary): Solved {
  const { efficacy, futility } = solved.boundary;
  const harm = mirrored.efficacy.map((z, k) => Math.min(-z, efficacy[k]));
  const boundary = { ...solved.boundary, harm };
  const samePaths = harm.every((z, k) => k === harm.length - 1 || z <= futility[k]);
  const densities = samePaths ? solved.densities : trace(boundary, solved.densities[0]);
  return { ...solved, boundary, densities };
}

/** The chance under the null of first crossing it at each look, if it were the only bound. */
export function harmSpent(information: readonly number[], harm: readonly number[]): number[] {
  const efficacy = harm.map((z) => -z);
  return crossing({ sides: 1, information, efficacy, futility: harm.map(() => -Infinity) }, 0).benefit;
}
