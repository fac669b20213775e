// Fisher's product with the same local level at every stage (Bauer and Köhne 1994): each critical value is the one
// that the product so far would have in a test of that level alone.
import { sum } from '../../numerics/arrays.ts';
import { findRoot } from '../../numerics/roots.ts';
import { type FisherBounds, rejectionBound, traceFisher } from './fisher-bounds.ts';
import { fisherLaw } from './weighted-fisher-paths.ts';

type Obeyed = Omit<FisherBounds, 'rejectAt'>;

export interface LocalLevels {
  /** The chance of first rejecting at each stage, when every stage has this local level. */
  spendsAt(level: number): number[];
  /** The local level at which stage k just rejects with this score. */
  levelOf(k: number, score: number): number;
}

export function localLevels({ acceptAt, weights }: Obeyed): LocalLevels {
  const law = fisherLaw(weights);
  const { densities } = traceFisher({
    rejectAt: acceptAt.map(() => Infinity),
    acceptAt: acceptAt.map(() => 0),
    weights,
  });
  return {
    spendsAt(level): number[] {
      const rejectAt = densities.map((paths, k) => rejectionBound(law, paths, level, k));
      return traceFisher({ rejectAt, acceptAt, weights }).spends;
    },
    levelOf: (k, score) => law.notAccepted(densities[k], k, score, Infinity),
  };
}

/** The spends that come to alpha. The level lies between Bonferroni's and alpha itself. */
export function equalLevelSpends(obeyed: Obeyed, alpha: number): number[] {
  const { spendsAt } = localLevels(obeyed);
  if (obeyed.acceptAt.length === 1) return [alpha];
  const logLevel = findRoot((x) => Math.log(sum(spendsAt(Math.exp(x))) / alpha), {
    sought: 'the local level that gives alpha',
    start: Math.log(alpha / 1.5),
    lower: Math.log(alpha / obeyed.acceptAt.length) - 1e-6,
    upper: Math.log(alpha) + 1e-6,
    tolerance: 1e-13,
  });
  return spendsAt(Math.exp(logLevel));
}
