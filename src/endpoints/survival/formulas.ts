// The classical formulas for the mean of the log-rank z at a number of events, under proportional hazards.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { sum } from '../../numerics/arrays.ts';
import { driftWithTwoVariances, type EffectScale, type Endpoint, sharesOf } from '../endpoint.ts';
import type { SurvivalCalendar } from './calendar.ts';
import { withRatios } from './hazard-curve.ts';
import { stratumEvents } from './incidence.ts';
import type { Population } from './population.ts';

interface Dates {
  calendar: SurvivalCalendar;
  population: Population;
}

/**
 * Lachin and Foulkes (1986): V = 1/D꜀ + 1/Dₜ, under the null at hazards with the same weighted mean. Strata add
 * their information.
 */
function lachinFoulkes(
  r: number,
  scale: EffectScale,
  { calendar, population }: Dates,
): Endpoint['fixedDrift'] {
  return (events, effect, zAlpha) => {
    const { accrual, end } = calendar.settle(Math.min(events, calendar.mostEvents()));
    const under = (onControl: number, onTreatment: number): { events: number; variance: number } => {
      const strata = population.strata.map((stratum) => {
        const [control, treatment] = [onControl, onTreatment].map((rate) =>
          withRatios(stratum.control, [{ from: 0, rate }]),
        );
        return stratumEvents(population, { ...stratum, control, treatment }, accrual, end);
      });
      return {
        events: sum(strata.map(({ control, treatment }) => control + treatment)),
        variance: 1 / sum(strata.map(({ control, treatment }) => 1 / (1 / control + 1 / treatment))),
      };
    };
    const actual = under(1, effect);
    const pooled = (1 + r * effect) / (1 + r * scale.nullEffect);
    const toSize = actual.events / events;
    const nullVariance = toSize * under(pooled, pooled * scale.nullEffect).variance;
    return driftWithTwoVariances(scale.toTheta(effect), nullVariance, toSize * actual.variance, zAlpha);
  };
}

/** A reference has no variance of its own, so with one arm each event gives one. */
export function informationPerEvent({ arms, allocationRatio }: SurvivalEndpoint): number {
  const { control, treatment } = sharesOf(allocationRatio);
  return arms === 1 ? 1 : control * treatment;
}

export function formulaDrift(
  spec: SurvivalEndpoint,
  scale: EffectScale,
  dates?: Dates,
): Endpoint['fixedDrift'] {
  const { allocationRatio: r, nullEffect, method } = spec;
  if (dates && method === 'lachin-foulkes') return lachinFoulkes(r, scale, dates);
  const perEvent = informationPerEvent(spec);
  if (method === 'freedman') {
    // Freedman (1982): (ψ − 1) √(D r) / (1 + rψ), with ψ = HR / HR₀.
    return (events, effect) =>
      (scale.direction * (effect - nullEffect) * Math.sqrt(events * r)) / (nullEffect + r * effect);
  }
  // Schoenfeld (1981): log ψ √(D r) / (1 + r). Hsieh (1992) has 2 (ψ − 1) / (ψ + 1) in place of log ψ.
  const theta = (effect: number): number =>
    method === 'hsieh-freedman'
      ? (2 * scale.direction * (effect - nullEffect)) / (effect + nullEffect)
      : scale.toTheta(effect);
  return (events, effect) => theta(effect) * Math.sqrt(events * perEvent);
}
