// What an optimal design minimises, in words.
import type { Criterion } from '../../../schemas/optimal/optimal.ts';
import type { Fact } from '../document.ts';
import { percent, significant } from '../figures.ts';
import { listed } from '../words.ts';

function effectPhrase(multiple: number): string {
  if (multiple === 0) return 'the null';
  return multiple === 1 ? 'the design effect' : `${significant(multiple)} times the design effect`;
}

/** Completes "The bounds minimise". */
export function criterionPhrase(criterion: Criterion, maxSizeWeight = 0): string {
  if (maxSizeWeight > 0) {
    const [maximum, expected] = [maxSizeWeight, 1 - maxSizeWeight].map((weight) => significant(weight));
    return `${maximum} times the maximum size plus ${expected} times ${criterionPhrase(criterion)}`;
  }
  if (criterion.type === 'minimax') return 'the largest expected size over all true effects';
  if (criterion.type === 'normal-prior') {
    return `the expected size averaged over a normal distribution of the true effect, with mean ${significant(criterion.mean)} and standard deviation ${significant(criterion.sd)} in multiples of the design effect`;
  }
  const { effects, weights } = criterion;
  const under = listed(effects.map(effectPhrase));
  if (effects.length === 1) return `the expected size under ${under}`;
  const unequal = weights && new Set(weights).size > 1;
  const weighted = unequal ? `, with weights ${listed(weights.map((weight) => significant(weight, 4)))}` : '';
  return `the average of the expected sizes under ${under}${weighted}`;
}

export function criterionFacts(phrase: string, objective: number): Fact[] {
  return [
    ['Minimised', phrase],
    ['Minimum', `${percent(objective)} of the fixed design’s size`],
  ];
}
