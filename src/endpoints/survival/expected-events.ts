// Expected events under piecewise constant hazards and accrual, in closed form.
import type { AccrualPeriod } from '../endpoint.ts';
import type { Piece } from './piecewise.ts';

/** One arm's event hazards by time since entry, and its competing hazard of dropping out. */
export interface ArmHazards {
  pieces: readonly Piece[];
  /** 1 if left out. */
  multiplier?: number;
  dropout: number;
}

/** (x − 1 + e⁻ˣ) / x², by its series where the difference would cancel. */
function rampFactor(x: number): number {
  return x < 0.01
    ? 1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x / 720)))
    : (x + Math.expm1(-x)) / (x * x);
}

/** G(u) = ∫₀ᵘ F, where F(v) is the chance of an observed event within v of entry. */
function integratedIncidence({ pieces, multiplier = 1, dropout }: ArmHazards, horizon: number): number {
  let atRisk = 1;
  let incidence = 0;
  let integral = 0;
  for (let j = 0; j < pieces.length && pieces[j].from < horizon; j++) {
    const length = Math.min(horizon, j + 1 < pieces.length ? pieces[j + 1].from : Infinity) - pieces[j].from;
    const hazard = pieces[j].rate * multiplier;
    const exits = (hazard + dropout) * length;
    const ramp = rampFactor(exits);
    integral += length * (incidence + atRisk * hazard * length * ramp);
    incidence += atRisk * hazard * length * (1 - exits * ramp);
    atRisk *= Math.exp(-exits);
  }
  return integral;
}

/** F(∞): the chance of ever observing a subject's event. */
export function eventualIncidence({ pieces, multiplier = 1, dropout }: ArmHazards): number {
  let atRisk = 1;
  let incidence = 0;
  pieces.forEach(({ from, rate }, j) => {
    const exit = rate * multiplier + dropout;
    if (exit === 0) return;
    const leaving = j + 1 < pieces.length ? -Math.expm1(-exit * (pieces[j + 1].from - from)) : 1;
    incidence += (atRisk * leaving * rate * multiplier) / exit;
    atRisk *= 1 - leaving;
  });
  return incidence;
}

/** Events by calendar `time` if every subject were in this arm: Σ rate (G(time − start) − G(time − end)). */
export function eventsBy(accrual: readonly AccrualPeriod[], arm: ArmHazards, time: number): number {
  let events = 0;
  let horizon = time;
  let outer = integratedIncidence(arm, horizon);
  for (const { duration, rate } of accrual) {
    horizon -= duration;
    const inner = integratedIncidence(arm, horizon);
    events += rate * (outer - inner);
    outer = inner;
  }
  return events;
}

export function subjectsBy(accrual: readonly AccrualPeriod[], time: number): number {
  let subjects = 0;
  let left = time;
  for (const { duration, rate } of accrual) {
    subjects += rate * Math.max(0, Math.min(duration, left));
    left -= duration;
  }
  return subjects;
}

export function accrualTime(accrual: readonly AccrualPeriod[]): number {
  return accrual.reduce((total, period) => total + period.duration, 0);
}
