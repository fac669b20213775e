// A stated futility threshold as a z value, at a look of a running trial.

import type { Boundary } from '../../sequential/boundary.ts';
import { type FixedFutility, restsOnLaterBounds, thresholdZ } from '../bounds/fixed-futility.ts';
import type { MonitoredDesign } from '../stored.ts';
import { alternativeOf, isFirstRevision, scalesOf } from '../stored.ts';
import type { Timing } from './timing.ts';

/** A threshold on conditional power costs a search, and each later look asks for all of them again. */
const knownThresholds = new WeakMap<MonitoredDesign, Map<string, number>>();

/** `later` gives the bounds ahead: the planned ones when futility binds, else those that follow the looks so far. */
export function observedThreshold(
  design: MonitoredDesign,
  futility: FixedFutility,
  { fractions, times }: Timing,
  k: number,
  later: () => Boundary,
): number {
  const value = futility.values[k];
  if (isFirstRevision(design) && futility.scale === 'effect' && typeof value === 'number') {
    // That revision took every threshold as θ √I, which for rates is not the z of the design's test.
    const { endpoint } = scalesOf(design);
    if (!endpoint.degrees)
      return endpoint.scale.toTheta(value) * Math.sqrt(fractions[k] * design.information.max);
  }
  const context = { sides: design.spec.sides, alternative: alternativeOf(design) };
  const find = (): number => thresholdZ(futility, k, fractions[k], context, later);
  if (!restsOnLaterBounds(futility)) return find();
  const known = knownThresholds.get(design) ?? new Map<string, number>();
  const key = futility.binding
    ? `${k} ${fractions[k]}`
    : `${fractions.slice(0, k + 1)} ${times.slice(0, k + 1)}`;
  const z = known.get(key) ?? find();
  knownThresholds.set(design, known.set(key, z));
  return z;
}
