// When a subject leaves the trial, by an event or by dropping out, under piecewise constant hazards.

import type { SurvivalData } from '../../analysis/statistics/log-rank.ts';
import type { HazardCurve } from '../../endpoints/survival/hazard-curve.ts';
import { CumulativeInverse, type Piece } from '../../endpoints/survival/piecewise.ts';
import type { Random } from '../../numerics/random.ts';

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

/** The hazards of one arm. */
export class ArmExits {
  private readonly inverse: CumulativeInverse;
  private readonly eventShares: Float64Array;

  /** One who never leaves is censored at the last double. */
  private readonly longest: number;

  constructor(hazards: readonly Piece[], dropout: number, maxFollowUp = Infinity) {
    this.longest = Math.min(maxFollowUp, Number.MAX_VALUE);
    this.inverse = new CumulativeInverse(hazards.map(({ from, rate }) => ({ from, rate: rate + dropout })));
    this.eventShares = Float64Array.from(hazards, ({ rate }) => (rate > 0 ? rate / (rate + dropout) : 0));
  }

  /**
   * Fills rows `from` up to `to` in increasing order of time since entry. Ordered exponentials are sums of
   * spacings Eᵢ / (n − i) (Rényi 1953), so nothing needs sorting.
   */
  draw(random: Random, { time, event }: SurvivalData, from: number, to: number): void {
    const { inverse, eventShares, longest } = this;
    let level = 0;
    inverse.piece = 0;
    for (let row = from; row < to; row++) {
      level += random.exponential() / (to - row);
      const exit = inverse.timeAt(level);
      const share = exit <= longest ? eventShares[inverse.piece] : 0;
      time[row] = Math.min(exit, longest);
      event[row] = share === 1 ? 1 : Number(random.uniform() < share);
    }
  }
}
