// The looks that a running trial still has ahead of it, and its chance of rejecting at one of them.
import { SMALLEST_GAP } from '../../design/looks.ts';
import { withRemainingLooks } from '../../design/monitoring/remaining-looks.ts';
import { last } from '../../numerics/arrays.ts';
import { Refusal } from '../../refusal.ts';
import { trace } from '../../sequential/crossing.ts';
import { solveAbove } from '../../sequential/exits.ts';
import { startPaths } from '../../sequential/paths.ts';
import { densitiesOf, rejectionChance, stopsOf } from '../outcomes.ts';
import { type DelayedRule, finalLook, type RunningDesign, recruitmentBoundary } from '../rule.ts';
import { asOrdinary } from '../spec.ts';
import type { DelayedMonitoring } from './monitor.ts';
import { plannedPipeline, timingOfLooks } from './observed-looks.ts';
import { observedRule } from './observed-rule.ts';

/** The bounds at the planned looks still to come; undefined if no look with α to spend is left. */
export function ruleAhead(design: RunningDesign, { looks }: DelayedMonitoring): DelayedRule | undefined {
  const timing = withRemainingLooks(asOrdinary(design), timingOfLooks(looks), looks.length);
  if (!timing) return undefined;
  const { closed } = last(looks);
  const later = timing.fractions.slice(looks.length).map((information, j) => {
    const time = timing.times[looks.length + j];
    return {
      information,
      decidedAt: information + (time < 1 ? plannedPipeline(design, information) : 0),
      time,
      closed,
    };
  });
  try {
    const whole = observedRule(design, [...looks, ...later]);
    return { ...whole, looks: whole.looks.slice(looks.length) };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * A trial that stopped at an interim look, as it would have run on: through the looks ahead, to a final
 * analysis that spends the α left by the pipeline as it really came.
 */
export function runOn(sofar: DelayedRule, ahead: DelayedRule | undefined, alpha: number): DelayedRule {
  const interims = { ...sofar, looks: [...sofar.looks, ...(ahead?.looks.slice(0, -1) ?? [])] };
  const stop = last(sofar.looks);
  const end = ahead
    ? last(ahead.looks).information
    : Math.max(1, stop.decidedAt, stop.information + SMALLEST_GAP);
  const densities = densitiesOf({ ...sofar, looks: [...interims.looks, finalLook(end, stop.decision)] }, 0);
  const left = alpha - rejectionChance(stopsOf(interims, 0, densities));
  return { ...sofar, looks: [...interims.looks, finalLook(end, solveAbove(last(densities), end, left))] };
}

/** The chance under a drift of rejecting at one of the looks of `ahead`, from z at `information`. */
export function conditionalPower(ahead: DelayedRule, drift: number, information: number, z: number): number {
  const from = startPaths(drift, { information, score: z * Math.sqrt(information) });
  return rejectionChance(stopsOf(ahead, drift, trace(recruitmentBoundary(ahead.looks), from)));
}
