import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { driftWithTwoVariances, type Endpoint, effectScale, sharesOf } from '../endpoint.ts';
import { withSingleDrift } from '../single-drift.ts';
import { SurvivalCalendar } from './calendar.ts';
import { timelineOf } from './timeline.ts';

/** A calendar says nothing of a later stage, whose events then follow Schoenfeld or Freedman. */
function withoutDates(spec: SurvivalEndpoint): SurvivalEndpoint {
  const { type, hazardRatio, allocationRatio, nullEffect } = spec;
  const method = spec.method === 'freedman' ? 'freedman' : 'schoenfeld';
  return { type, hazardRatio, allocationRatio, nullEffect, method, dropoutHazard: 0 };
}

export function survivalEndpoint(spec: SurvivalEndpoint): Endpoint {
  const { allocationRatio: r, nullEffect } = spec;
  const scale = effectScale('hazard ratio', true, spec.hazardRatio, nullEffect, 'hazardRatio');
  const shares = sharesOf(r);
  const informationPerUnit = shares.control * shares.treatment;
  const timeline = timelineOf(spec);
  const calendar = timeline && new SurvivalCalendar(timeline, shares, spec.hazardRatio);

  /** Schoenfeld (1981): log(HR / HR₀) √(D r) / (1 + r). */
  const schoenfeld = (events: number, effect: number): number =>
    scale.toTheta(effect) * Math.sqrt(events * informationPerUnit);

  /** Freedman (1982): (ψ − 1) √(D r) / (1 + rψ), with ψ = HR / HR₀. */
  const freedman = (events: number, effect: number): number =>
    (scale.direction * (effect - nullEffect) * Math.sqrt(events * r)) / (nullEffect + r * effect);

  /** Lachin and Foulkes (1986): V = 1/D꜀ + 1/Dₜ, under the null at hazards with the same weighted mean. */
  const lachinFoulkes =
    (plan: SurvivalCalendar): Endpoint['fixedDrift'] =>
    (events, effect, zAlpha) => {
      const eventsByArm = plan.eventsByArm(events);
      const actual = eventsByArm({ control: 1, treatment: effect });
      const pooled = (1 + r * effect) / (1 + r * nullEffect);
      const underNull = eventsByArm({ control: pooled, treatment: pooled * nullEffect });
      const toSize = (actual.control + actual.treatment) / events;
      const variance = ({ control, treatment }: Arms): number => toSize * (1 / control + 1 / treatment);
      return driftWithTwoVariances(scale.toTheta(effect), variance(underNull), variance(actual), zAlpha);
    };

  const withoutCalendar = spec.method === 'freedman' ? freedman : schoenfeld;
  return withSingleDrift(informationPerUnit, {
    scale,
    unit: 'events',
    arms: 2,
    shares,
    // The ratio of the arms' events lies between r and r × the null hazard ratio. The lesser is the safe one.
    varianceRatio: r * Math.min(1, nullEffect),
    stagewise: () => withoutDates(spec),
    fixedDrift: calendar && spec.method === 'lachin-foulkes' ? lachinFoulkes(calendar) : withoutCalendar,
    effectRange: { lower: 0, upper: Infinity },
    smallSize: 10,
    calendar,
    dropoutHazard: spec.dropoutHazard,
  });
}
