// The powers of the p-values in Fisher's product.
import type { FisherCombination } from '../../../schemas/adaptive/combination.ts';
import type { Warning } from '../../../schemas/common.ts';
import { lookFractions } from '../../design/looks.ts';
import { increments } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';

type FisherSpec = Pick<FisherCombination, 'looks' | 'weights'>;

export const LARGEST_WEIGHT_RATIO = 10;

/** Thirds written as 0.33 and 0.67 are still equal stages. */
const EQUAL_ENOUGH = 1.05;

/** Relative to the first, so that a first critical value is a p-value. */
export function readWeights({ weights }: FisherSpec, stages?: number): number[] | undefined {
  if (!weights) return undefined;
  if (weights.length !== stages) {
    throw invalid(
      '/weights',
      `weights has ${weights.length} entries, but needs ${stages}: one for each stage.`,
    );
  }
  if (Math.max(...weights) > LARGEST_WEIGHT_RATIO * Math.min(...weights)) {
    throw invalid(
      '/weights',
      `One of weights is more than ${LARGEST_WEIGHT_RATIO} times another, which is the limit. They are usually the square roots of the stage sizes.`,
    );
  }
  return weights.map((weight) => weight / weights[0]);
}

/** Unequal looks time the spending, and nothing else. */
export function unweightedWarnings({ looks, weights }: FisherSpec): Warning[] {
  if (weights || !Array.isArray(looks)) return [];
  const shares = increments(lookFractions(looks));
  if (Math.max(...shares) < EQUAL_ENOUGH * Math.min(...shares)) return [];
  const usual = shares.map((share) => Number(Math.sqrt(share / shares[0]).toPrecision(4)));
  const message = `looks gives stages of unequal size, but the product weights every p-value equally. If the analysis plan weights them by the root of their size, as rpact does, give weights: [${usual.join(', ')}]. To confirm equal weights, give weights of 1.`;
  return [{ code: 'fisher-unweighted', message }];
}
