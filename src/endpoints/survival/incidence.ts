// The events that a population gives: in closed form for piecewise constant hazards, and otherwise by quadrature.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { sum } from '../../numerics/arrays.ts';
import type { AccrualPeriod } from '../endpoint.ts';
import { type ArmHazards, eventsBy, eventualIncidence } from './expected-events.ts';
import { multiplyPiecewise, pieceAt } from './piecewise.ts';
import { ARMS, horizonOf, type Population, type Stratum } from './population.ts';
import { type ArmAtRisk, type RiskTable, riskTable } from './risk-table.ts';

type Accrual = readonly AccrualPeriod[];

/** The table over all the time in which the stratum can have an event by `date`. */
export function eventTable(
  population: Population,
  stratum: Stratum,
  accrual: Accrual,
  date: number,
  needs: { kink?: number; rough?: boolean } = {},
): RiskTable {
  const horizon = Math.max(stratum.control.horizon, stratum.treatment.horizon);
  const until = Math.min(date, horizon, population.maxFollowUp);
  return riskTable(population, stratum, accrual, date, { until, kink: needs.kink, rough: needs.rough });
}

function eventsOfArm({ width }: RiskTable, { atRisk, hazard }: ArmAtRisk): number {
  let events = 0;
  for (let i = 0; i < width.length; i++) events += width[i] * atRisk[i] * hazard[i];
  return events;
}

/** An arm's hazards, cut off where follow-up ends; undefined unless they are piecewise constant. */
function armHazards({ maxFollowUp }: Population, stratum: Stratum, arm: keyof Arms): ArmHazards | undefined {
  const { pieces } = stratum[arm];
  if (!pieces) return undefined;
  const followed = [
    { from: 0, rate: 1 },
    { from: maxFollowUp, rate: 0 },
  ];
  return {
    pieces: maxFollowUp < Infinity ? multiplyPiecewise(pieces, followed) : pieces,
    dropout: stratum.dropout[arm],
  };
}

/** One stratum's events in each arm by a calendar time. */
export function stratumEvents(
  population: Population,
  stratum: Stratum,
  accrual: Accrual,
  date: number,
): Arms {
  const { shares } = population;
  const control = armHazards(population, stratum, 'control');
  const treatment = armHazards(population, stratum, 'treatment');
  if (control && treatment) {
    return {
      control: stratum.share * shares.control * eventsBy(accrual, control, date),
      treatment: stratum.share * shares.treatment * eventsBy(accrual, treatment, date),
    };
  }
  const table = eventTable(population, stratum, accrual, date);
  return { control: eventsOfArm(table, table.control), treatment: eventsOfArm(table, table.treatment) };
}

export function expectedEvents(population: Population, accrual: Accrual, date: number): number {
  let events = 0;
  for (const stratum of population.strata) {
    const { control, treatment } = stratumEvents(population, stratum, accrual, date);
    events += control + treatment;
  }
  return events;
}

/** The chance of ever observing a subject's event. */
export function eventualShare(population: Population): number {
  const horizon = horizonOf(population);
  const shareIn = (stratum: Stratum, arm: keyof Arms): number => {
    const hazards = armHazards(population, stratum, arm);
    if (hazards) return stratum.share * population.shares[arm] * eventualIncidence(hazards);
    return stratumEvents(population, stratum, [{ duration: horizon, rate: 1 / horizon }], 2 * horizon)[arm];
  };
  return sum(population.strata.flatMap((stratum) => ARMS.map((arm) => shareIn(stratum, arm))));
}

/** The geometric mean of the hazard ratio, weighted by expected events; the first ratio before there are any. */
export function averageHazardRatio(population: Population, accrual: Accrual, date: number): number {
  const [first] = population.strata[0].ratios;
  if (population.strata.every(({ ratios }) => ratios.every(({ rate }) => rate === first.rate)))
    return first.rate;
  let [events, logs] = [0, 0];
  for (const stratum of population.strata) {
    const { time, width, control, treatment } = eventTable(population, stratum, accrual, date);
    const logRatios = stratum.ratios.map(({ rate }) => Math.log(rate));
    for (let i = 0; i < time.length; i++) {
      const here =
        width[i] * (control.atRisk[i] * control.hazard[i] + treatment.atRisk[i] * treatment.hazard[i]);
      events += here;
      logs += here * logRatios[pieceAt(stratum.ratios, time[i])];
    }
  }
  return events > 0 ? Math.exp(logs / events) : first.rate;
}
