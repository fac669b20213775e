// Inference when a trial with a delayed response has ended, on the endpoint's scale.
import type { Inference } from '../../../schemas/analysis/analysis.ts';
import { biasAt } from '../../analysis/inference/bias.ts';
import { type Ordering, thetaAt } from '../../analysis/inference/stagewise.ts';
import type { Statistic } from '../../analysis/statistics/look-statistic.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import { last } from '../../numerics/arrays.ts';
import { ruleAhead, runOn } from '../monitoring/looks-ahead.ts';
import { countedRule, type RunningDesign, recruitmentBoundary } from '../rule.ts';
import type { DelayedHistory } from './history.ts';
import { delayedOrdering, type Ending } from './ordering.ts';

/** `statistic` is that of the decision analysis, which follows the last look monitored. */
export function delayedInference(
  design: RunningDesign,
  { monitoring, looks }: DelayedHistory,
  ending: Ending,
  { effectAt }: Statistic,
): Inference {
  const { spec } = design;
  const { alpha } = spec;
  const { k, z } = ending;
  const { final } = last(looks);
  const sofar = countedRule(spec, monitoring.rule, final ? k : k + 1);
  const ahead = final ? undefined : ruleAhead(design, monitoring);
  const whole = final ? sofar : runOn(sofar, ahead && countedRule(spec, ahead), alpha);
  const boundary = recruitmentBoundary(whole.looks);
  const decidedAt = whole.looks.map((look) => look.decidedAt);
  const root = Math.sqrt(decidedAt[k]);

  const withFutility = [...monitoring.rule.looks, ...(ahead?.looks.slice(0, -1) ?? [])];
  /** The ordering if a non-binding futility bound stops the trial at the look indices chosen. */
  const obeying = (chosen: (j: number) => boolean): Ordering =>
    delayedOrdering(
      { ...whole, looks: whole.looks.map((look, j) => (chosen(j) ? (withFutility[j] ?? look) : look)) },
      ending,
    );
  // A futility stop ranks below all that could have followed it. So p and the lower limit are safe with the
  // fewest futility bounds, and the upper limit with the most: all but those seen to be overruled.
  const fewest = obeying((j) => j === k && ending.stoppedForFutility);
  const most = obeying((j) => j >= k || !looks[j].crossed);
  const limit = (ordering: Ordering, deviate: number): number =>
    effectAt(z - thetaAt(ordering, deviate, z, decidedAt[k]) * root);
  const limits = [limit(fewest, -criticalZ(spec)), limit(most, criticalZ(spec))];
  const all = obeying(() => true);
  const counting =
    spec.futility?.binding === false ? [-1, 1].map((side) => limit(all, side * criticalZ(spec))) : undefined;
  return {
    // On the decision bound p is α but for rounding.
    p: Math.min(fewest(0).above, ending.rejected ? alpha : 1),
    level: 1 - 2 * alpha,
    lower: Math.min(...limits),
    upper: Math.max(...limits),
    withFutility: counting && { lower: Math.min(...counting), upper: Math.max(...counting) },
    medianUnbiased: limit(fewest, 0),
    mle: effectAt(0),
    biasAdjusted: effectAt(biasAt(boundary, z / root, decidedAt) * root),
  };
}
