// The one-sample log-rank test, from the events observed and those that the reference expects.
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { expectedAtZ, oneSampleZ } from '../../endpoints/survival/one-arm.ts';
import { quoted } from '../../refusal.ts';
import type { LookStatistic } from './look-statistic.ts';

/** A hazard this many times the design's, or as many times smaller, is more often a slip in the unit of time. */
const SUSPECT_RATIO = 5;

/** The estimate is O / E, and its limits are those of the test itself. */
export function oneSampleLogRank(scale: EffectScale, events: number, expectedEvents: number): LookStatistic {
  const ratio = events / expectedEvents / scale.designEffect;
  const message = `there are ${events} events where the reference expects ${quoted(expectedEvents)}. Check that the times are in the unit of the design’s reference.`;
  const suspect = Math.abs(Math.log(ratio)) > Math.log(SUSPECT_RATIO) + 2 / Math.sqrt(events);
  return {
    z: oneSampleZ(scale, events, expectedEvents),
    standardError: events ** -0.5,
    effectAt: (z) => expectedAtZ(scale, events, z) / expectedEvents,
    progress: { events },
    shown: { events, expectedEvents },
    warnings: suspect ? [{ code: 'check-time-unit', message }] : [],
  };
}
