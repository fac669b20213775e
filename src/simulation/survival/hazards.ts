// The hazards by which a simulated subject leaves the trial, as piecewise constant rates.

import type { HazardCurve } from '../../endpoints/survival/hazard-curve.ts';
import type { Piece } from '../../endpoints/survival/piecewise.ts';

/** A smooth curve is followed in steps that add this share to its cumulative hazard, from this level on. */
const SMOOTH = { step: 0.02, from: 1e-5, mostSteps: 5000 };

/** A smooth curve becomes steps that meet its cumulative hazard at their ends, and err by under 2e-4 of it between. */
export function asPieces(curve: HazardCurve): readonly Piece[] {
  if (curve.pieces) return curve.pieces;
  const factor = (1 + SMOOTH.step) ** Math.min(2, 1 / (curve.shape ?? 1));
  const times = [0, ...curve.breaks.filter((time) => time < curve.horizon)];
  for (let time = curve.horizon; times.length < SMOOTH.mostSteps; time /= factor) {
    times.push(time);
    if (curve.pace(time) < SMOOTH.from) break;
  }
  const knots = [...new Set(times)].sort((a, b) => a - b);
  return knots.map((from, j) => {
    const to = knots[j + 1] ?? 2 * from;
    return { from, rate: Math.max(0, curve.cumulative(to) - curve.cumulative(from)) / (to - from) };
  });
}

/** A stretch of time since entry in which no hazard changes. Pairs are control, then treatment. */
export interface ExitPiece {
  until: number;
  /** The hazard of leaving, its inverse, and the share of exits that are events. */
  rates: Float64Array;
  waits: Float64Array;
  eventShares: Float64Array;
}

/** Both arms' pieces on one set of times. The last ends at `longest`. */
export function exitPieces(
  hazards: readonly (readonly Piece[])[],
  dropouts: readonly number[],
  longest: number,
): ExitPiece[] {
  const pieces: ExitPiece[] = [];
  const at = [0, 0];
  for (let until = 0; until < longest; ) {
    const ends = hazards.map((own, arm) => own[at[arm] + 1]?.from ?? Infinity);
    const ofEvent = Float64Array.from(hazards, (own, arm) => own[at[arm]].rate);
    const rates = ofEvent.map((rate, arm) => rate + dropouts[arm]);
    until = Math.min(longest, ...ends);
    pieces.push({
      until,
      rates,
      waits: rates.map((rate) => (rate > 0 ? 1 / rate : 0)),
      eventShares: ofEvent.map((rate, arm) => (rate > 0 ? rate / rates[arm] : 0)),
    });
    for (const arm of [0, 1]) if (ends[arm] === until) at[arm]++;
  }
  return pieces;
}
