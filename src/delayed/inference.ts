// Inference when a trial with a delayed response has ended, on the endpoint's scale.
import type { Inference } from '../../schemas/analysis.ts';
import { biasAt } from '../analysis/bias.ts';
import type { Statistic } from '../analysis/evidence.ts';
import { stagewiseInference } from '../analysis/stagewise.ts';
import { last } from '../numerics/arrays.ts';
import { ruleAhead, runOn } from './looks-ahead.ts';
import type { DelayedMonitoring } from './monitor.ts';
import { delayedOrdering, type Ending } from './ordering.ts';
import { countedRule, type RunningDesign, recruitmentBoundary } from './rule.ts';

/** `statistic` is that of the decision analysis, which follows the last look monitored. */
export function delayedInference(
  design: RunningDesign,
  monitoring: DelayedMonitoring,
  ending: Ending,
  { effectAt }: Statistic,
): Inference {
  const { alpha } = design.spec;
  const { k, z } = ending;
  const final = last(monitoring.looks).time === 1;
  const sofar = countedRule(design.spec, monitoring.rule, final ? k : k + 1);
  const whole = final ? sofar : runOn(sofar, ruleAhead(design, monitoring), alpha);
  const boundary = recruitmentBoundary(whole.looks);
  const decidedAt = whole.looks.map((look) => look.decidedAt);
  const root = Math.sqrt(decidedAt[k]);

  // A non-binding futility bound counts only where it stopped the trial.
  const obeyed = { ...whole, looks: whole.looks.with(k, monitoring.rule.looks[k]) };
  const ordering = delayedOrdering(ending.stoppedForFutility ? obeyed : whole, ending);
  const found = stagewiseInference({ ...boundary, information: decidedAt }, k, z, alpha, () => ordering);
  const [lower, upper, medianUnbiased] = [found.lower, found.upper, found.medianUnbiased].map((drift) =>
    effectAt(z - drift * root),
  );
  return {
    // On the decision bound p is α but for rounding.
    p: ending.rejected ? Math.min(found.p, alpha) : found.p,
    level: 1 - 2 * alpha,
    lower: Math.min(lower, upper),
    upper: Math.max(lower, upper),
    medianUnbiased,
    mle: effectAt(0),
    biasAdjusted: effectAt(biasAt(boundary, z / root, decidedAt) * root),
  };
}
