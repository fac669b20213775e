// The induction takes each continuation region to be one interval. That holds when the size is counted
// between the two hypotheses, where the merit falls away on both sides of the cut. Otherwise it is checked.
import { last } from '../numerics/arrays.ts';
import type { Interval } from '../sequential/grid.ts';
import { stagesOf } from './bayes-rule.ts';
import type { BayesTest } from './best-test.ts';
import { continuationScores, type Merit } from './induction.ts';
import { type Prior, referenceDrift } from './losses.ts';

/** Probes lie on each side of the cut, out to this many standard deviations. */
const REACH = 6;
const PROBES = 24;

/** A merit nearer to zero than this may have either sign by rounding. */
const DOUBT = 1e-3;

export function maySplit(prior: Prior, drift: number): boolean {
  return prior.some(({ mean, sd }) => sd > 0 || mean < 0 || mean > drift);
}

/** Whether the Bayes rule should go on in more than one interval at some look that a trial can reach. */
export function isSplit({ boundary, drift, prior, root, rule }: BayesTest): boolean {
  if (!rule.stages && !maySplit(prior, drift)) return false;
  const looks = boundary.information;
  const stages =
    rule.stages ?? stagesOf({ looks, drift, prior }, { logTypeOne: root.at[0], logTypeTwo: root.at[1] });
  let split = false;
  const inspect = (k: number, merit: Merit, { lower, upper }: Interval): void => {
    // No trial passes a look with an empty region.
    if (lower === upper) split = false;
    // Features are as fine as the next increment and as broad as the whole trial.
    for (const sd of [Math.sqrt(looks[k + 1] - looks[k]), Math.sqrt(last(looks))]) {
      for (let step = -PROBES; step <= PROBES; step++) {
        const score = stages[k].turningPoint + (step * REACH * sd) / PROBES;
        const misplaced = score > lower && score < upper ? -merit(score) : merit(score);
        if (misplaced > DOUBT) split = true;
      }
    }
  };
  continuationScores(stages, referenceDrift(drift), rule.regions, inspect);
  return split;
}
