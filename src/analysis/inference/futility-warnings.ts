// Where a futility bound makes an answer differ from what its reader would take it to be.

import type { Inference } from '../../../schemas/analysis/analysis.ts';
import type { Warning } from '../../../schemas/common.ts';
import { last } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { quoted } from '../../refusal.ts';
import { hasWedge } from '../../sequential/regions.ts';
import { rejects } from '../decision.ts';
import type { AnalysisHistory } from '../history.ts';
import { stagewiseOrdering, thetaAt } from './stagewise.ts';

/** A limit that is short by this many standard errors misses in 2.6% of trials, in place of 2.5%. */
const NOTABLE_SHIFT = 0.02;

/**
 * The interval ignores a non-binding futility bound. An earlier futility stop ranks below all that could have
 * followed it, so in trials that obey the bound the limit on the side of benefit is too near the estimate.
 */
export function intervalWarnings(history: AnalysisHistory, { lower, upper }: Inference): Warning[] {
  const { design, looks, monitoring, statistics } = history;
  const { alpha, sides, futility: rule } = design.spec;
  const k = looks.length - 1;
  const futility = monitoring.boundary.futility.map((bound, j) =>
    j < k && looks[j].decision === 'continue' ? bound : -Infinity,
  );
  if (rule?.binding || !futility.some(Number.isFinite)) return [];

  const { z, effectAt, standardError } = last(statistics);
  const { scale } = monitoring.scales.endpoint;
  const side = sides === 2 && z < 0 ? -1 : 1;
  const { fraction } = looks[k];
  const ordering = stagewiseOrdering({ ...monitoring.boundary, futility }, k, side * z);
  const drift = side * thetaAt(ordering, upperQuantile(alpha / sides), side * z, fraction);
  const counted = effectAt(z - drift * Math.sqrt(fraction));
  const [name, given] = side * scale.direction > 0 ? ['upper', upper] : ['lower', lower];
  if (!(side * (scale.toTheta(counted) - scale.toTheta(given)) > NOTABLE_SHIFT * standardError)) return [];
  // Stops in an inner wedge have no stagewise order, so with two sides `counted` is not an exact limit.
  const exact = sides === 1 ? ` Counting the bound, that limit would be ${quoted(counted)}.` : '';
  return [
    {
      code: 'interval-ignores-futility',
      message: `The interval ignores the non-binding futility bound. If the trial would have stopped on crossing it at an earlier look, the ${name} limit of ${quoted(given)} is too near the estimate, and may rule out a true effect more often than its level says.${exact} The p-value stays valid.`,
    },
  ];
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
