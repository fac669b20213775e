// The expected numbers at risk in one stratum at a calendar time, on a quadrature grid of time since entry.

import { zeros } from '../../numerics/arrays.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { AccrualPeriod } from '../endpoint.ts';
import { accrualRateAt } from './accrual.ts';
import { subjectsBy } from './expected-events.ts';
import { EXHAUSTED } from './hazard-curve.ts';
import type { Population, Stratum } from './population.ts';

const ORDER = 12;

/** The most that a cumulative hazard grows in one panel, which keeps the rule exact to about 1e-12. */
const PANEL_HAZARD = 4;

/** The same in the first panel of a Weibull curve, which is not smooth at 0. */
const FIRST_PANEL_HAZARD = 0.02;

/** Halvings of one panel. They reach from 1e9 to below the smallest time that a hazard can need. */
const DEEPEST_SPLIT = 120;

export interface ArmAtRisk {
  /** All who will enter. */
  subjects: number;
  survival: Float64Array;
  hazard: Float64Array;
  atRisk: Float64Array;
}

export interface RiskTable {
  /** Increasing nodes and their weights. */
  time: Float64Array;
  width: Float64Array;
  /** The relative rate at which those at risk at each node grow with the date. */
  growth: Float64Array;
  control: ArmAtRisk;
  treatment: ArmAtRisk;
}

export interface GridNeeds {
  /** The time since entry at which the integrals end. */
  until: number;
  /** A further time at which the integrand has a kink. */
  kink?: number;
  /** Whether the integrand has a fractional power of time at 0, as Fleming-Harrington weights may. */
  rough?: boolean;
}

/** The edges of panels in which everything is smooth and changes little. */
function panelEdges({ control, treatment, dropout }: Stratum, kinks: number[], needs: GridNeeds): number[] {
  const { shape } = control;
  const growth = (from: number, to: number): number => {
    const rise = (low: number, high: number): number => Math.min(EXHAUSTED, high) - Math.min(EXHAUSTED, low);
    return Math.max(
      rise(control.pace(from), control.pace(to)),
      rise(control.cumulative(from) + dropout.control * from, control.cumulative(to) + dropout.control * to),
      rise(
        treatment.cumulative(from) + dropout.treatment * from,
        treatment.cumulative(to) + dropout.treatment * to,
      ),
    );
  };
  const widest = shape ? 4 ** Math.min(1, 2 / shape) : needs.rough ? 8 : Infinity;
  const edges = [0];
  const cover = (from: number, to: number, depth: number): void => {
    const smooth =
      from > 0
        ? to <= widest * from && growth(from, to) <= PANEL_HAZARD
        : growth(0, to) <= (shape ? FIRST_PANEL_HAZARD : PANEL_HAZARD);
    if (smooth || depth === DEEPEST_SPLIT) edges.push(to);
    else {
      const middle = from > 0 ? Math.sqrt(from * to) : to / Math.min(4, widest);
      cover(from, middle, depth + 1);
      cover(middle, to, depth + 1);
    }
  };
  let from = 0;
  for (const to of [...kinks.filter((kink) => kink < needs.until).sort((a, b) => a - b), needs.until]) {
    if (to <= from) continue;
    cover(from, to, 0);
    from = to;
  }
  return edges;
}

function gridOf(stratum: Stratum, kinks: number[], needs: GridNeeds): Pick<RiskTable, 'time' | 'width'> {
  const { nodes, weights } = gaussLegendre(ORDER);
  const edges = panelEdges(stratum, kinks, needs);
  const time = zeros(ORDER * (edges.length - 1));
  const width = zeros(time.length);
  // In the first panel t = u^power, under which a cumulative hazard tᵏ becomes u⁴.
  const { shape } = stratum.control;
  const power = shape || needs.rough ? Math.max(1, 4 / (shape ?? 1)) : 1;
  for (let panel = 0, at = 0; panel < edges.length - 1; panel++) {
    const length = edges[panel + 1] - edges[panel];
    for (let i = 0; i < ORDER; i++, at++) {
      const u = (1 + nodes[i]) / 2;
      const bent = panel === 0 && power > 1 ? u ** (power - 1) : 1;
      time[at] = edges[panel] + length * u * bent;
      width[at] = (length * weights[i] * bent * (panel === 0 ? power : 1)) / 2;
    }
  }
  return { time, width };
}

/** At risk at t: those who entered by `date` − t, and have had neither the event nor dropped out. */
export function riskTable(
  { shares }: Population,
  stratum: Stratum,
  accrual: readonly AccrualPeriod[],
  date: number,
  needs: GridNeeds,
): RiskTable {
  const kinks = [...stratum.treatment.breaks, needs.kink ?? 0];
  let closed = 0;
  for (const { duration } of accrual) {
    closed += duration;
    kinks.push(date - closed);
  }
  const { time, width } = gridOf(stratum, kinks, needs);
  const entered = zeros(time.length);
  const growth = zeros(time.length);
  for (let i = 0; i < time.length; i++) {
    entered[i] = subjectsBy(accrual, date - time[i]);
    if (entered[i] > 0) growth[i] = accrualRateAt(accrual, date - time[i]) / entered[i];
  }
  const armOf = (arm: 'control' | 'treatment'): ArmAtRisk => {
    const [curve, dropout, share] = [stratum[arm], stratum.dropout[arm], stratum.share * shares[arm]];
    const [survival, hazard, atRisk] = [zeros(time.length), zeros(time.length), zeros(time.length)];
    for (let i = 0; i < time.length; i++) {
      survival[i] = Math.exp(-curve.cumulative(time[i]));
      hazard[i] = curve.hazard(time[i]);
      atRisk[i] = share * entered[i] * survival[i] * (dropout > 0 ? Math.exp(-dropout * time[i]) : 1);
    }
    return { subjects: share * subjectsBy(accrual, Infinity), survival, hazard, atRisk };
  };
  return { time, width, growth, control: armOf('control'), treatment: armOf('treatment') };
}
