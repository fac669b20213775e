// When a subject leaves the trial, by an event or by dropping out, under piecewise constant hazards.
import type { SurvivalData } from '../../analysis/statistics/log-rank.ts';
import { CumulativeInverse, type Piece } from '../../endpoints/survival/piecewise.ts';
import type { Random } from '../../numerics/random.ts';

/** The hazards of one arm. */
export class ArmExits {
  private readonly inverse: CumulativeInverse;
  private readonly eventShares: Float64Array;

  constructor(hazards: readonly Piece[], dropout: number) {
    this.inverse = new CumulativeInverse(hazards.map(({ from, rate }) => ({ from, rate: rate + dropout })));
    this.eventShares = Float64Array.from(hazards, ({ rate }) => (rate > 0 ? rate / (rate + dropout) : 0));
  }

  /**
   * Fills rows `from` up to `to` in increasing order of time since entry. Ordered exponentials are sums of
   * spacings Eᵢ / (n − i) (Rényi 1953), so nothing needs sorting. One who never leaves is censored at the last double.
   */
  draw(random: Random, { time, event }: SurvivalData, from: number, to: number): void {
    const { inverse, eventShares } = this;
    let level = 0;
    inverse.piece = 0;
    for (let row = from; row < to; row++) {
      level += random.exponential() / (to - row);
      const exit = inverse.timeAt(level);
      const share = eventShares[inverse.piece];
      time[row] = exit < Infinity ? exit : Number.MAX_VALUE;
      event[row] = share === 1 ? 1 : Number(random.uniform() < share);
    }
  }
}
