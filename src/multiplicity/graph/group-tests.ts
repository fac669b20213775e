// The test of one group within an intersection, at the share of α that its members hold (Bretz and others 2011).
import { sum } from '../../numerics/arrays.ts';
import type { Group } from './groups.ts';
import type { ParametricTests } from './parametric.ts';

/** Simes: the least of pᵢ over the weight of all members whose p is no larger. */
export function simesP(members: readonly number[], weights: readonly number[], p: ArrayLike<number>): number {
  let least = Infinity;
  for (const i of members) {
    let weight = 0;
    for (const j of members) if (p[j] <= p[i]) weight += weights[j];
    least = Math.min(least, p[i] / weight);
  }
  return least;
}

/** Hochberg (1988): the least of (m − rank + 1) pᵢ, over the weight of the whole group. */
export function hochbergP(
  members: readonly number[],
  weights: readonly number[],
  p: ArrayLike<number>,
): number {
  let least = Infinity;
  let total = 0;
  for (const i of members) {
    let above = 1;
    for (const j of members) if (p[j] > p[i]) above++;
    least = Math.min(least, p[i] * above);
    total += weights[i];
  }
  return total > 0 ? least / total : Infinity;
}

/** The smallest α at which the part of a group rejects its intersection. */
export function groupP(
  part: Group,
  weights: readonly number[],
  p: readonly number[],
  parametric: ParametricTests,
): number {
  const { test, members } = part;
  if (test === 'simes') return simesP(members, weights, p);
  if (test === 'hochberg') return hochbergP(members, weights, p);
  const bonferroni = Math.min(...members.map((i) => p[i] / weights[i]));
  if (test === 'bonferroni' || members.length < 2) return bonferroni;
  const levels = members.map((i) => Math.min(1, bonferroni * weights[i]));
  return Math.min(bonferroni, parametric.anyBelow(part, levels) / sum(members.map((i) => weights[i])));
}
