// The named procedures as graphs.
import type { Preset } from '../../../schemas/multiplicity/graph.ts';
import { sum } from '../../numerics/arrays.ts';

export function presetWeights(preset: Preset, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (preset === 'fixed-sequence' ? Number(i === 0) : 1 / count));
}

/** Weighted Holm: a level is shared among the others in proportion to their weights, or equally if they have none. */
function holmRow(weights: readonly number[], i: number): number[] {
  const others = weights.map((weight, j) => (j === i ? 0 : weight));
  const total = sum(others);
  return others.map((weight, j) => (j === i ? 0 : total > 0 ? weight / total : 1 / (weights.length - 1)));
}

export function presetTransitions(preset: Preset, weights: readonly number[]): number[][] {
  return weights.map((_, i) => {
    switch (preset) {
      case 'bonferroni':
        return weights.map(() => 0);
      case 'holm':
        return holmRow(weights, i);
      default:
        return weights.map((_, j) => Number(j === i + 1));
    }
  });
}
