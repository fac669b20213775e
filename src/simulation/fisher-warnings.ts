// A simulated product of p-values that gives stages of unequal size the same weight.
import type { Combination } from '../../schemas/adaptive/combination.ts';
import type { Warning } from '../../schemas/common.ts';
import { unweightedWarnings } from '../adaptive/combination/fisher-weights.ts';

/** The parts of any simulation's model that can name a Fisher test. */
export interface CombiningModel {
  analysis?: string;
  sizes?: number[];
  combination?: Combination;
  design: { combination?: Combination; spec?: { looks?: unknown } };
}

export function fisherWarnings({ analysis, sizes, combination, design }: CombiningModel): Warning[] {
  const stated = combination ?? design.combination;
  if (stated?.method === 'fisher') return unweightedWarnings(stated);
  const looks = sizes ?? design.spec?.looks;
  if (analysis !== 'fisher' || !Array.isArray(looks)) return [];
  const message =
    'The stages are of unequal size, but fisher weights every p-value equally. To weight them by the root of their size, use weighted-fisher.';
  return unweightedWarnings({ looks: looks.map((look) => look / looks[looks.length - 1]) }).map(
    ({ code }) => ({ code, message }),
  );
}
