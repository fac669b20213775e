// The inverse of the integral of a step function, which turns ordered levels into ordered times.
import type { Piece } from '../../endpoints/survival/piecewise.ts';

export class CumulativeInverse {
  private readonly pieces: readonly Piece[];
  private readonly levels: Float64Array;

  constructor(pieces: readonly Piece[]) {
    this.pieces = pieces;
    this.levels = new Float64Array(pieces.length + 1);
    for (let j = 1; j < pieces.length; j++) {
      this.levels[j] = this.levels[j - 1] + pieces[j - 1].rate * (pieces[j].from - pieces[j - 1].from);
    }
    this.levels[pieces.length] = Infinity;
  }

  /** Replaces the first `count` spacings by the times at which `scale` times their running sum is reached. */
  invert(spacings: Float64Array, count: number, scale: number): void {
    const { pieces, levels } = this;
    let level = scale * spacings[0];
    for (let piece = 0, at = 0; piece < pieces.length; piece++) {
      const start = pieces[piece].from;
      const slowness = 1 / pieces[piece].rate;
      const reached = levels[piece];
      const next = levels[piece + 1];
      for (; at < count && level <= next; at++) {
        spacings[at] = start + (level - reached) * slowness;
        level += scale * spacings[at + 1];
      }
    }
  }
}
