// The critical values of Fisher's product test, stage by stage from the error that each may spend (Kelly and others 2005, 3.2).

import { findRoot } from '../../numerics/roots.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import type { FisherLaw, FisherPaths } from './fisher-paths.ts';
import { fisherLaw } from './weighted-fisher-paths.ts';

/** A stage's own p-value from which it accepts (1 for none), or its chance of accepting under the null. */
export type AcceptanceRule = { p: number } | { spend: number };

export interface FisherProblem {
  /** The chance of first rejecting at each stage under the null. */
  spends: readonly number[];
  /** One for each interim stage. */
  acceptance: readonly AcceptanceRule[];
  binding: boolean;
  weights?: readonly number[];
}

/** On the scale −log p. Stage k rejects when the score reaches `rejectAt`, or accepts when its term is at most `acceptAt`. */
export interface FisherBounds {
  /** Infinity for no bound. */
  rejectAt: readonly number[];
  /** 0 for no bound. */
  acceptAt: readonly number[];
  /** The power of each stage's p-value in the product; 1 if left out. */
  weights?: readonly number[];
}

export function rejectionBound(law: FisherLaw, paths: FisherPaths, spend: number, k: number): number {
  if (spend < law.smallestSpend) return Infinity;
  if (!paths) return -Math.log(spend);
  const running = law.runningAbove(paths, 0);
  if (spend >= running * (1 - 1e-9)) {
    throw noAnswer(
      '/futilityP',
      `Stage ${k + 1} is to spend ${quoted(spend)} of alpha, but under the null only ${quoted(running)} of trials reach it. Raise futilityP at the earlier stages, or make it non-binding.`,
    );
  }
  return findRoot((score) => Math.log(spend / law.notAccepted(paths, k, score, Infinity)), {
    sought: `the critical value of stage ${k + 1}`,
    start: k - Math.log(spend),
    lower: 0,
    tolerance: 1e-14,
  });
}

/** Kelly's 1 − α₀ = spend / running, corrected where a large p-value would still complete a rejection. */
function acceptanceBound(
  law: FisherLaw,
  paths: FisherPaths,
  rejectAt: number,
  rule: AcceptanceRule,
  k: number,
): number {
  if ('p' in rule) return Math.abs(Math.log(rule.p));
  const running = law.runningAbove(paths, 0);
  if (rule.spend <= 1e-12 * running) return 0;
  const left = running - rule.spend;
  if (left <= law.notAccepted(paths, k, rejectAt, Infinity)) {
    throw noAnswer(
      '/futility',
      `futility spends so much by stage ${k + 1} that no trial would go on. Spend it later.`,
    );
  }
  return findRoot((term) => Math.log(left / law.notAccepted(paths, k, rejectAt, term)), {
    sought: `the futility bound of stage ${k + 1}`,
    start: Math.log(running / left),
    lower: 0,
    tolerance: 1e-13,
  });
}

export function solveFisher({ spends, acceptance, binding, weights }: FisherProblem): FisherBounds {
  const law = fisherLaw(weights);
  const rejectAt: number[] = [];
  const acceptAt: number[] = [];
  let obeying: FisherPaths;
  let ignoring: FisherPaths;
  spends.forEach((spend, k) => {
    rejectAt.push(rejectionBound(law, binding ? obeying : ignoring, spend, k));
    acceptAt.push(k < spends.length - 1 ? acceptanceBound(law, obeying, rejectAt[k], acceptance[k], k) : 0);
    obeying = law.advance(obeying, k, rejectAt[k], acceptAt[k]);
    if (!binding) ignoring = law.advance(ignoring, k, rejectAt[k], 0);
  });
  return { rejectAt, acceptAt, weights };
}

/** The paths that enter each stage under the null, and the chance of first rejecting there. */
export function traceFisher({ rejectAt, acceptAt, weights }: FisherBounds): {
  densities: FisherPaths[];
  spends: number[];
} {
  const law = fisherLaw(weights);
  const densities: FisherPaths[] = [undefined];
  for (let k = 0; k < rejectAt.length - 1; k++)
    densities.push(law.advance(densities[k], k, rejectAt[k], acceptAt[k]));
  return { densities, spends: densities.map((paths, k) => law.notAccepted(paths, k, rejectAt[k], Infinity)) };
}
