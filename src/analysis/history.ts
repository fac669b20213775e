// A trial's history: each look's statistic against the bounds at the information that it reached.

import type { AnalysedLook } from '../../schemas/analysis/analysis.ts';
import type { ObservedLook } from '../../schemas/design/boundaries.ts';
import { bindingPart } from '../design/bounds/describe.ts';
import { nominalP } from '../design/bounds/scales.ts';
import { type Monitoring, monitor, remainingBounds } from '../design/monitoring/monitor.ts';
import { distributionAt } from '../design/monitoring/observed-maximum.ts';
import { type MonitoredDesign, scalesOf } from '../design/stored.ts';
import { type Boundary, withoutHarm } from '../sequential/boundary.ts';
import { componentsOf, nominalMaximumP } from '../sequential/maximum.ts';
import { decide } from './decision.ts';
import { repeatedPValues } from './inference/repeated-p.ts';
import { type LookStatistic, nominalInterval } from './statistics/look-statistic.ts';

export interface AnalysisHistory {
  design: MonitoredDesign;
  statistics: readonly LookStatistic[];
  monitoring: Monitoring;
  looks: AnalysedLook[];
  /** The bounds so far that bind. */
  counted: Boundary;
  /** The same at the planned looks still to come, if there are any. */
  later?: Boundary;
}

/** The effects that the look's own bound does not reject on either side (Jennison and Turnbull, chapter 9). */
function repeatedInterval({ effectAt }: LookStatistic, bound: number): AnalysedLook['repeatedInterval'] {
  if (!Number.isFinite(bound)) return { lower: null, upper: null };
  const limits = [effectAt(bound), effectAt(-bound)];
  return { lower: Math.min(...limits), upper: Math.max(...limits) };
}

/** A test that goes by its own information goes by its events in a trial whose record has those. */
export function progressOf(design: MonitoredDesign, statistics: readonly LookStatistic[]): ObservedLook[] {
  return statistics.map(({ progress, shown: { events } }, k) => {
    const inEvents = design.issued?.[k]?.entered.events !== undefined && events !== undefined;
    return inEvents && scalesOf(design).endpoint.informationFromData
      ? { ...progress, information: undefined, events }
      : progress;
  });
}

export function historyOf(
  design: MonitoredDesign,
  given: readonly LookStatistic[],
  final: boolean,
): AnalysisHistory {
  const { spec } = design;
  const monitoring = monitor(design, { looks: progressOf(design, given), final });
  const { boundary, timing, answer } = monitoring;
  const { componentsAt } = monitoring.scales.endpoint;
  const statistics = given.map((look, k) => {
    const tested = look.components?.filter((_, m) => componentsAt?.(timing.times[k] === 1).includes(m));
    return tested ? { ...look, z: Math.max(...tested) } : look;
  });
  const components = componentsAt && componentsOf(distributionAt(design, timing));
  const counted = bindingPart(spec, boundary);
  const zValues = statistics.map((look) => look.z);
  const repeated = repeatedPValues(design, counted, timing, zValues);
  const looks = answer.looks.map((bounds, k): AnalysedLook => {
    const { z, t, degreesOfFreedom, standardError, effectAt, shown } = statistics[k];
    return {
      ...bounds,
      ...shown,
      sampleSize: shown.sampleSize ?? bounds.sampleSize,
      events: shown.events ?? bounds.events,
      z,
      p: components ? nominalMaximumP(components, k, z) : nominalP(z, spec.sides),
      components: statistics[k].components,
      t,
      degreesOfFreedom,
      effect: effectAt(0),
      standardError,
      nominalInterval: components ? undefined : nominalInterval(statistics[k]),
      decision: decide(boundary, k, z, bounds.final),
      repeatedP: repeated[k],
      repeatedInterval: repeatedInterval(statistics[k], components ? Infinity : boundary.efficacy[k]),
    };
  });
  return {
    design,
    statistics,
    monitoring,
    looks,
    counted,
    later: remainingBounds(design, timing, looks.length),
  };
}

/** The history as if its non-binding futility bound were binding, with the same bounds. Undefined without one. */
export function obeyingFutility(history: AnalysisHistory): AnalysisHistory | undefined {
  const { design, monitoring, looks } = history;
  if (design.spec.futility?.binding !== false) return undefined;
  return {
    ...history,
    counted: withoutHarm(monitoring.boundary),
    later: history.later && remainingBounds(design, monitoring.timing, looks.length, true),
  };
}
