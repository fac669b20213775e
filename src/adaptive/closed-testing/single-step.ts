// What one hypothesis's z is worth to an intersection if the others add nothing (Posch and others 2005).
import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import { TAIL_END } from '../../numerics/normal.ts';
import { type IntersectionTest, OrderedPTest } from './intersections.ts';

/** The z at stage k of the intersection `members`, from hypothesis i alone. */
export type SingleStep = (k: number, members: number, i: number, z: number) => number;

/** These can be dragged down by the other members, or ignore this one, so they have no such value of their own. */
const NOT_SINGLE_STEP: readonly string[] = ['weighted-sum', 'hierarchical'];

export function hasSingleStep({ intersection }: Pick<ClosedTestRequest, 'intersection'>): boolean {
  return !NOT_SINGLE_STEP.includes(intersection);
}

export function singleStepBy(intersection: IntersectionTest, count: number): SingleStep {
  const values = new Float64Array(count);
  return (k, members, i, z) => {
    if (members === 1 << i) return z;
    values.fill(Math.min(z, -TAIL_END));
    values[i] = z;
    intersection.load(k, values, members);
    return intersection.zOf(members);
  };
}

/** Bonferroni's stands in where the intersection test has none. */
export function singleStepOf(request: ClosedTestRequest, intersection: IntersectionTest): SingleStep {
  const { length } = request.hypotheses;
  return singleStepBy(hasSingleStep(request) ? intersection : new OrderedPTest('bonferroni', length), length);
}
