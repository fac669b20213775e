// When a subject leaves the trial, by an event or by dropping out, under piecewise constant hazards.
import type { SurvivalData } from '../../analysis/statistics/log-rank.ts';
import type { Random } from '../../numerics/random.ts';

/** A value that holds from a time since entry until the next step. The first is from 0. */
export interface Piece {
  from: number;
  rate: number;
}

/** Two step functions multiplied: a control hazard and a hazard ratio that changes. */
export function multiplyPiecewise(first: readonly Piece[], second: readonly Piece[]): Piece[] {
  const at = (pieces: readonly Piece[], time: number): number =>
    pieces.findLast(({ from }) => from <= time)?.rate ?? 0;
  const times = [...new Set([...first, ...second].map(({ from }) => from))].sort((a, b) => a - b);
  return times.map((from) => ({ from, rate: at(first, from) * at(second, from) }));
}

/** The inverse of the integral of a step function, for levels asked for in increasing order. */
export class CumulativeInverse {
  /** The piece that held the last level. */
  piece = 0;
  private readonly starts: Float64Array;
  private readonly rates: Float64Array;
  private readonly levels: Float64Array;

  constructor(pieces: readonly Piece[]) {
    this.starts = Float64Array.from(pieces, ({ from }) => from);
    this.rates = Float64Array.from(pieces, ({ rate }) => rate);
    this.levels = new Float64Array(pieces.length + 1);
    for (let j = 1; j < pieces.length; j++) {
      this.levels[j] = this.levels[j - 1] + pieces[j - 1].rate * (pieces[j].from - pieces[j - 1].from);
    }
    this.levels[pieces.length] = Infinity;
  }

  /** Infinity when the last rate is 0 and the level is never reached. */
  timeAt(level: number): number {
    while (level > this.levels[this.piece + 1]) this.piece++;
    const { piece } = this;
    return this.starts[piece] + (level - this.levels[piece]) / this.rates[piece];
  }
}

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
