// Where a futility bound makes an answer differ from what its reader would take it to be.

import type { Inference } from '../../../schemas/analysis/analysis.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { quoted } from '../../refusal.ts';
import { hasWedge } from '../../sequential/regions.ts';
import { rejects } from '../decision.ts';
import type { AnalysisHistory } from '../history.ts';

/** A limit that is short by this many standard errors misses in 2.6% of trials, in place of 2.5%. */
const NOTABLE_SHIFT = 0.02;

/** A loss of conditional power that could change a committee's view. */
const NOTABLE_POWER_LOSS = 0.02;

/**
 * The interval ignores a non-binding futility bound. An earlier futility stop ranks below all that could have
 * followed it, so in trials that obey the bound the limit on the side of benefit is too near the estimate.
 * `side` is −1 where a two-sided trial ends against the treatment.
 */
export function ignoredFutilityWarnings(
  inference: Inference,
  scale: EffectScale,
  standardError: number,
  side = 1,
): Warning[] {
  const name = side * scale.direction > 0 ? 'upper' : 'lower';
  const given = inference[name];
  const counted = inference.withFutility?.[name] ?? given;
  if (!(side * (scale.toTheta(counted) - scale.toTheta(given)) > NOTABLE_SHIFT * standardError)) return [];
  return [
    {
      code: 'interval-ignores-futility',
      message: `The interval ignores the non-binding futility bound at earlier looks. If the trial could have stopped on crossing it, the ${name} limit of ${quoted(given)} is too near the estimate, and may rule out a true effect more often than its level says. Counting the bound, that limit would be ${quoted(counted)}. See withFutility, or send obeyFutility: true. The p-value stays valid.`,
    },
  ];
}

export function intervalWarnings(
  { monitoring, statistics }: AnalysisHistory,
  inference: Inference,
): Warning[] {
  const { z, standardError } = last(statistics);
  const side = hasWedge(monitoring.boundary) && z < 0 ? -1 : 1;
  return ignoredFutilityWarnings(inference, monitoring.scales.endpoint.scale, standardError, side);
}

/** From the conditional power that was given, and that of a trial which obeys its non-binding futility bound. */
export function ignoredFutilityPowerWarnings(given: number, obeying: number): Warning[] {
  if (!(given - obeying > NOTABLE_POWER_LOSS)) return [];
  const message = `Conditional power is ${given.toFixed(3)} with the non-binding futility bound ignored, and ${obeying.toFixed(3)} if the trial stops on crossing it at a later look. Send obeyFutility: true to count the bound.`;
  return [{ code: 'power-ignores-futility', message }];
}

/** A threshold on the effect becomes a z at the design's variance, so the estimate may lie on its other side. */
export function thresholdWarnings({ design, looks, monitoring }: AnalysisHistory): Warning[] {
  const { sides, futility: rule } = design.spec;
  const { futility, effect, decision, final, z } = last(looks);
  if (rule?.family !== 'fixed' || rule.scale !== 'effect' || final || rejects(decision, sides)) return [];
  const threshold = rule.values[looks.length - 1];
  if (!futility || typeof threshold !== 'number') return [];
  const { toTheta } = monitoring.scales.endpoint.scale;
  const excess =
    (hasWedge(monitoring.boundary) ? Math.abs(toTheta(effect)) : toTheta(effect)) - toTheta(threshold);
  const onThreshold = Math.abs(excess) <= 1e-9 * Math.abs(toTheta(effect));
  if (onThreshold || excess < 0 === (decision !== 'continue')) return [];
  return [
    {
      code: 'threshold-disagrees',
      message: `The decision compares z = ${quoted(z)} with ${quoted(futility.z)}, which is the futility threshold at the design’s variance. The estimate ${quoted(effect)} lies on the other side of the threshold ${quoted(threshold)}. If the protocol’s rule is on the estimate, it says to ${excess < 0 ? 'stop' : 'continue'}.`,
    },
  ];
}
