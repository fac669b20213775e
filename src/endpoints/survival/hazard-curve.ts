// The distribution of the time to an event in one arm, as a hazard by time since entry.
import { last } from '../../numerics/arrays.ts';
import { multiplyPiecewise, type Piece, pieceAt } from './piecewise.ts';

/** A cumulative hazard past which nobody is left, to double precision. */
export const EXHAUSTED = 40;

export interface HazardCurve {
  hazard(time: number): number;
  cumulative(time: number): number;
  /** The inverse of `cumulative`; Infinity for a level that is never reached. */
  timeAt(level: number): number;
  /** The cumulative hazard of those who are not cured, which sets the scale on which the curve changes. */
  pace(time: number): number;
  /** The times at which the hazard may jump. */
  breaks: readonly number[];
  /** No event comes after this. */
  horizon: number;
  /** Present where the hazard is piecewise constant, which has closed forms. */
  pieces?: readonly Piece[];
  /** A Weibull's shape: near 0 the cumulative hazard is this power of time. */
  shape?: number;
}

export function piecewiseCurve(pieces: readonly Piece[]): HazardCurve {
  const levels = [0];
  for (let j = 1; j < pieces.length; j++) {
    levels.push(levels[j - 1] + pieces[j - 1].rate * (pieces[j].from - pieces[j - 1].from));
  }
  const cumulative = (time: number): number => {
    const j = pieceAt(pieces, time);
    return levels[j] + pieces[j].rate * (time - pieces[j].from);
  };
  const timeAt = (level: number): number => {
    let j = 0;
    while (j + 1 < levels.length && level > levels[j + 1]) j++;
    return level > levels[j] ? pieces[j].from + (level - levels[j]) / pieces[j].rate : pieces[j].from;
  };
  const end = timeAt(EXHAUSTED);
  return {
    hazard: (time) => pieces[pieceAt(pieces, time)].rate,
    cumulative,
    timeAt,
    pace: cumulative,
    breaks: pieces.map(({ from }) => from),
    horizon: end < Infinity ? end : last(pieces).from,
    pieces,
  };
}

/** Λ(t) = log 2 (t / median)ᵏ. */
export function weibullCurve(shape: number, median: number): HazardCurve {
  const cumulative = (time: number): number => Math.LN2 * (time / median) ** shape;
  const timeAt = (level: number): number => median * (level / Math.LN2) ** (1 / shape);
  return {
    hazard: (time) => (shape * cumulative(time)) / time,
    cumulative,
    timeAt,
    pace: cumulative,
    breaks: [],
    horizon: timeAt(EXHAUSTED),
    shape,
  };
}

/** S = c + (1 − c) S₀ (Berkson and Gage 1952). */
export function withCure(rest: HazardCurve, cured: number): HazardCurve {
  if (cured === 0) return rest;
  return {
    ...rest,
    hazard(time): number {
      const left = (1 - cured) * Math.exp(-rest.cumulative(time));
      return (rest.hazard(time) * left) / (cured + left);
    },
    cumulative: (time) => -Math.log1p((1 - cured) * Math.expm1(-rest.cumulative(time))),
    timeAt(level): number {
      const gone = -Math.expm1(-level) / (1 - cured);
      return gone < 1 ? rest.timeAt(-Math.log1p(-gone)) : Infinity;
    },
    pieces: undefined,
  };
}

/** The hazard multiplied by piecewise constant ratios, all positive. */
export function withRatios(base: HazardCurve, ratios: readonly Piece[]): HazardCurve {
  if (base.pieces) return piecewiseCurve(multiplyPiecewise(base.pieces, ratios));
  // On the clock of the base's cumulative hazard, the ratios are themselves a piecewise constant hazard.
  const clocked = piecewiseCurve(ratios.map(({ from, rate }) => ({ from: base.cumulative(from), rate })));
  const timeAt = (level: number): number => base.timeAt(clocked.timeAt(level));
  const end = timeAt(EXHAUSTED);
  return {
    ...base,
    hazard: (time) => ratios[pieceAt(ratios, time)].rate * base.hazard(time),
    cumulative: (time) => clocked.cumulative(base.cumulative(time)),
    timeAt,
    breaks: [...base.breaks, ...ratios.map(({ from }) => from)],
    horizon: end < Infinity ? end : base.horizon,
  };
}
