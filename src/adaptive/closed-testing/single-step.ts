// What one hypothesis's z is worth to an intersection if the others add nothing (Posch and others 2005).
import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import { TAIL_END, upperTail } from '../../numerics/normal.ts';
import { zOfP } from '../combination/combination.ts';
import { countOf, type IntersectionTest } from './intersections.ts';

/** The z at stage k of the intersection `members`, from hypothesis i alone. */
export type SingleStep = (k: number, members: number, i: number, z: number) => number;

/** These can be dragged down by the other members, or ignore this one, so they have no such value of their own. */
const NOT_SINGLE_STEP: readonly string[] = ['weighted-sum', 'hierarchical'];

export function hasSingleStep({ intersection }: Pick<ClosedTestRequest, 'intersection'>): boolean {
  return !NOT_SINGLE_STEP.includes(intersection);
}

/** Bonferroni's stands in where the intersection test has none. */
export function singleStepOf(request: ClosedTestRequest, intersection: IntersectionTest): SingleStep {
  return (k, members, i, z) => {
    if (members === 1 << i) return z;
    if (!hasSingleStep(request)) return zOfP(Math.min(1, countOf(members) * upperTail(z)));
    intersection.load(
      k,
      request.hypotheses.map((_, j) => (j === i ? z : Math.min(z, -TAIL_END))),
      members,
    );
    return intersection.zOf(members);
  };
}
