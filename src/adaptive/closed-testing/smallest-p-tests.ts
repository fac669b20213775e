// Tests of an intersection that rest on one of its members' p-values. A set of hypotheses is a bit mask.
import { upperTail } from '../../numerics/normal.ts';
import { zOfP } from '../combination/combination.ts';
import { countOf, firstOf, type IntersectionTest } from './intersections.ts';

type SetTest = (z: ArrayLike<number>, members: number, k: number) => number;

/** A test that needs nothing worked out before its sets. */
export function intersectionBy(zOfSet: SetTest): IntersectionTest {
  let stage = 0;
  let loaded: ArrayLike<number> = [];
  return {
    load(k, z): void {
      stage = k;
      loaded = z;
    },
    zOf: (members) => zOfSet(loaded, members, stage),
  };
}

export function largestOf(z: ArrayLike<number>, members: number): number {
  let largest = -Infinity;
  for (let rest = members; rest !== 0; rest &= rest - 1) largest = Math.max(largest, z[firstOf(rest)]);
  return largest;
}

/** Šidák (1967): 1 − (1 − p₍₁₎)ᵐ. */
export function sidakTest(): IntersectionTest {
  return intersectionBy((z, members) =>
    zOfP(-Math.expm1(countOf(members) * Math.log1p(-upperTail(largestOf(z, members))))),
  );
}

/** The first member in the order of the hypotheses decides. */
export function hierarchicalTest(): IntersectionTest {
  return intersectionBy((z, members) => z[firstOf(members)]);
}

/** The least of pᵢ Σv / vᵢ, with `weights[k][i]` as v. Members that all have the weight 0 are weighted equally. */
export function weightedBonferroniTest(weights: readonly (readonly number[])[]): IntersectionTest {
  return intersectionBy((z, members, k) => {
    let total = 0;
    let least = Infinity;
    for (let rest = members; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      total += weights[k][i];
      if (weights[k][i] > 0) least = Math.min(least, upperTail(z[i]) / weights[k][i]);
    }
    return zOfP(Math.min(1, total > 0 ? total * least : countOf(members) * upperTail(largestOf(z, members))));
  });
}
