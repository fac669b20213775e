// Bounds found look by look, where z is the largest of several statistics.
import { last, sum } from '../numerics/arrays.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import type { Boundary } from './boundary.ts';
import type { Components } from './distribution.ts';
import { arrivalsAt, maximumStops, underNull } from './maximum.ts';
import { type BoundRule, type BoundsProblem, leftOf, SMALLEST_SPEND } from './solve.ts';

function boundFor(chanceAt: (z: number) => number, spend: number, sign: 1 | -1, start: number): number {
  const target = upperQuantile(spend);
  const search = { sought: 'a bound', start, tolerance: 1e-9, residual: 1e-6 };
  return findRoot((z) => sign * (upperQuantile(chanceAt(z)) - target), search);
}

/** Efficacy is spent under the null, and futility under `components` as they are. Both are obeyed throughout. */
export function maximumBounds(rules: BoundsProblem, components: Components): Boundary {
  const boundary = {
    sides: 1 as const,
    information: rules.information,
    efficacy: [] as number[],
    futility: [] as number[],
  };
  const spentBefore = (k: number): number =>
    k > 0 ? sum(maximumStops(boundary, underNull(components)).benefit) : 0;
  const efficacyAt = (rule: BoundRule, k: number): number => {
    if ('z' in rule) return rule.z;
    const spend = 'lowest' in rule ? leftOf(rule, spentBefore(k)) : rule.spend;
    if (spend < SMALLEST_SPEND) return Infinity;
    const arrivals = arrivalsAt(k, underNull(components), boundary);
    const stops = boundary.futility.some((z) => z > -Infinity);
    const lowest = 'lowest' in rule ? rule.lowest : -Infinity;
    if ((stops || spend > 0.1 || lowest > -Infinity) && arrivals.chanceAbove(lowest) <= spend) return lowest;
    return boundFor((z) => arrivals.chanceAbove(z), spend, 1, upperQuantile(spend));
  };
  const futilityAt = (rule: BoundRule, k: number): number => {
    if ('z' in rule) return rule.z;
    if (rule.spend < SMALLEST_SPEND) return -Infinity;
    const arrivals = arrivalsAt(k, components, boundary);
    if (arrivals.chanceBelow(last(boundary.efficacy)) <= rule.spend) return Infinity;
    const start = Math.max(...components.mean[k]) - upperQuantile(rule.spend);
    return boundFor((z) => arrivals.chanceBelow(z), rule.spend, -1, start);
  };
  rules.efficacy.forEach((rule, k) => {
    boundary.efficacy.push(efficacyAt(rule, k));
    boundary.futility.push(Math.min(boundary.efficacy[k], futilityAt(rules.futility[k], k)));
  });
  return boundary;
}
